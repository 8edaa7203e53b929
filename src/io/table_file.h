// Two columns of a CSV file, as the rows of a table.
#ifndef IO_TABLE_FILE_H
#define IO_TABLE_FILE_H

#include "base/list.h"

typedef struct {
    const char *text; // NULL for the first column, or the second
    Place place;
} Heading;

typedef struct {
    Heading x, y;
    bool headings_are_inherited; // from another file; a file of two columns need not have them
    double unit;                 // of dates, in seconds; or 0
} TableFormat;

typedef struct {
    Numbers x, y; // `y` is empty if there is only one column
    bool has_dates;
} TableRows;

TableRows table_file_read(Arena *arena, const Source *source, const TableFormat *format);

// Why x cannot be the next of these rows, or NULL.
const char *table_rows_object(Arena *arena, const TableRows *rows, double x);

#endif
