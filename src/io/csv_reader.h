// Reads CSV as spreadsheets save it: commas, semicolons or tabs, quotes, decimal commas, blank
// rows, comments, and a title above the header.
#ifndef IO_CSV_READER_H
#define IO_CSV_READER_H

#include "io/csv_row.h"

typedef struct {
    Arena *arena;
    const Source *source;
    size_t offset; // of the next row
    char delimiter;
    enum { COMMA_UNSEEN, COMMA_DECIMAL, COMMA_AMBIGUOUS } comma; // what one means inside a number
    Row header, row;
} CsvReader;

// `is_heading` tells the header from a title. Refuses a table without one.
void csv_open(Arena *arena, CsvReader *reader, const Source *source,
              bool (*is_heading)(const void *context, const char *text), const void *context);
// Reads the next row that is not blank, which then has a cell for each heading. False at the end.
bool csv_next(CsvReader *reader);

static inline Place csv_place(const CsvReader *reader, const Row *row, size_t column) {
    return (Place){reader->source, row->cells.items[column].offset};
}

// Whether a cell of the current row is a number. Refuses one whose comma can be read in two
// ways, and warns if the points may all stand between thousands.
bool csv_cell_number(CsvReader *reader, size_t column, double *number);
// Whether a text looks like a number, with either decimal mark.
bool is_numeric(const char *text);
// Refuses a cell, by its row and column.
noreturn void csv_refuse(Arena *arena, Place cell, const char *heading, const char *message,
                         const char *hint);

#endif
