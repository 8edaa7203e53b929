// Standard input, output and error, any of which the caller may have closed.
#ifndef IO_STANDARD_STREAMS_H
#define IO_STANDARD_STREAMS_H

#include <stdbool.h>

// Occupies the numbers of the closed ones, which the next files opened would otherwise take. Using
// them still fails. False if it cannot be done.
bool standard_streams_reserve(void);

#endif
