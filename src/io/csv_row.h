// Splits the lines of a CSV file into cells.
#ifndef IO_CSV_ROW_H
#define IO_CSV_ROW_H

#include "base/list.h"

typedef struct {
    size_t offset;     // in the source
    size_t text_start; // in the row's text
} Cell;

typedef struct {
    LIST(Cell) cells;
    Text text; // the cells' contents, trimmed and unquoted, each ending in NUL
} Row;

// A place in a file, and how to split the rows from there on.
typedef struct {
    Arena *arena;
    const Source *source;
    size_t offset;
    char delimiter; // a line end stands for none: a table of one column
} RowCursor;

// Reads the next row that is neither blank nor a comment, and moves past it. False at the end.
bool row_read(RowCursor *cursor, Row *row);

static inline const char *row_text(const Row *row, size_t column) {
    return row->text.items + row->cells.items[column].text_start;
}

#endif
