// CSV, a cell at a time. Each cell ends in a comma, and ending the row turns the last into a LF.
#ifndef IO_CSV_WRITER_H
#define IO_CSV_WRITER_H

#include "io/number.h"
#include "io/stream.h"

#include <math.h>

// Up to NUMBERS_AT_ONCE cells.
static inline void csv_numbers(Stream *stream, const double *x, size_t count, int digits) {
    stream_reserve(stream, count * NUMBER_ROOM);
    stream->next = numbers_write(stream->next, x, count, digits);
}

static inline void csv_number(Stream *stream, double x) {
    csv_numbers(stream, &x, 1, ALL_DIGITS);
}

// Quoted if it needs to be, and behind an apostrophe if a spreadsheet would take it for a formula.
void csv_text(Stream *stream, const char *text);

// An empty cell for NaN.
static inline void csv_optional(Stream *stream, double x, int digits) {
    if (isnan(x))
        csv_text(stream, "");
    else
        csv_numbers(stream, &x, 1, digits);
}

// The stream must not have been flushed since the last cell.
static inline void csv_end_row(Stream *stream) {
    stream->next[-1] = '\n';
}

#endif
