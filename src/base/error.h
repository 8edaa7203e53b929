// What went wrong, where, and what to do about it. Only cli/ prints these.
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "base/compiler.h"
#include "base/source.h"

#include <stdarg.h>

// The values are the exit codes.
typedef enum { STATUS_OK, STATUS_FAILED, STATUS_BAD_INPUT, STATUS_SYSTEM } Status;

typedef struct {
    Status status;
    Place place;
    char message[512];
    char hint[384];
} Error;

// A newline in `format` (never one in an argument) ends the message and starts the hint.
void error_format(Error *error, Status status, Place place, const char *format, va_list arguments);
void error_set(Error *error, Status status, Place place, const char *format, ...) PRINTF_LIKE(4);

#endif
