// Finds the header line of a CSV file, below any title, and the delimiter between its cells.
#ifndef IO_CSV_HEADER_H
#define IO_CSV_HEADER_H

#include "io/csv_row.h"

typedef struct {
    bool (*is_heading)(const void *context, const char *text);
    const void *context;
} HeadingTest;

// The cursor's next row is the header, or in a file without one the nearest thing. Refuses an empty
// file, and warns if rows of data lie above the header.
RowCursor csv_find_header(Arena *arena, const Source *source, HeadingTest test);

#endif
