// All that goes to standard error, but for progress.
#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

#include "study/run/monitor.h"

// "FILE:LINE: what is wrong", the line with a caret, and the fix. With STATUS_OK it is a warning.
void print_error(const Error *error);
void print_note(const char *format, ...) PRINTF_LIKE(1);
void print_stats(const Result *result, double seconds, uint64_t checksum);

#endif
