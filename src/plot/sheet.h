// A CSV as plot reads it: columns by name, and cells as coordinates.
#ifndef PLOT_SHEET_H
#define PLOT_SHEET_H

#include "base/map.h"
#include "io/csv_reader.h"

typedef struct {
    CsvReader reader;
    size_t time;          // the column t or time, or NOT_FOUND
    size_t off_log_scale; // how many values have been left out for being zero or negative
    size_t extreme;       // and for being beyond what gnuplot can place
} Sheet;

// Refuses a CSV without a header.
void sheet_open(Arena *arena, Sheet *sheet, const Source *csv);

static inline size_t sheet_width(const Sheet *sheet) {
    return sheet->reader.header.cells.count;
}
static inline const char *sheet_heading(const Sheet *sheet, size_t column) {
    return row_text(&sheet->reader.header, column);
}
// In the current row.
static inline const char *sheet_cell(const Sheet *sheet, size_t column) {
    return row_text(&sheet->reader.row, column);
}

// The column of this name, in any letter case if that leaves no doubt; or NOT_FOUND.
size_t sheet_find(const Sheet *sheet, const char *name);
// Refuses a name that none of the sheets has.
noreturn void sheets_refuse_column(const Sheet *sheets, size_t count, const char *name);
size_t sheet_require(const Sheet *sheet, const char *name);

// The length of the array's name in the heading of an element, such as u_3 or w_2_-1. For any other
// heading, its whole length.
size_t array_name_length(const char *heading);
// If `heading` is that of an element of `array`, its indices, as in "_2_-1". Otherwise NULL.
const char *element_indices(const char *heading, const char *array);

// Whether a cell of the current row is neither a number nor a gap.
bool sheet_has_text(Sheet *sheet, size_t column);
noreturn void sheet_refuse_text(const Sheet *sheet, Place cell, size_t column);
// A cell of the current row. NaN for a gap, and for what the scale cannot show. Refuses text.
double sheet_coordinate(Sheet *sheet, size_t column, bool log_scale);

// Once all rows are read: refuses the sheet unless `has_values`, and warns of values left out.
void sheet_finish(const Sheet *sheet, size_t rows, bool has_values);

#endif
