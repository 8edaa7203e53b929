// CSV, a cell at a time. Each cell ends in a comma, and ending the row turns the last into a LF.
#ifndef OUTPUT_CSV_H
#define OUTPUT_CSV_H

#include "output/number.h"
#include "output/stream.h"

#include <math.h>

static inline void csv_rounded(Stream *stream, double x, int digits) {
    stream_reserve(stream, NUMBER_ROOM);
    char *end = number_write(stream->next, x, digits);
    *end = ',';
    stream->next = end + 1;
}

static inline void csv_number(Stream *stream, double x) {
    csv_rounded(stream, x, ALL_DIGITS);
}

// Quoted if it needs to be, and behind an apostrophe if a spreadsheet would take it for a formula.
void csv_text(Stream *stream, const char *text);

// An empty cell for NaN.
static inline void csv_optional(Stream *stream, double x, int digits) {
    if (isnan(x))
        csv_text(stream, "");
    else
        csv_rounded(stream, x, digits);
}

// The stream must not have been flushed since the last cell.
static inline void csv_end_row(Stream *stream) {
    stream->next[-1] = '\n';
}

#endif
