#include "plot/sheet.h"

#include "base/spelling.h"
#include "plot/scale.h"

#include <math.h>
#include <strings.h>

static bool is_heading(const void *context, const char *text) {
    (void)context;
    return !is_numeric(text);
}

static size_t find_exactly(const Sheet *sheet, const char *name) {
    for (size_t i = 0; i < sheet_width(sheet); i++)
        if (strcmp(sheet_heading(sheet, i), name) == 0)
            return i;
    return NOT_FOUND;
}

size_t sheet_find(const Sheet *sheet, const char *name) {
    size_t found = find_exactly(sheet, name), matches = 0;
    if (found != NOT_FOUND)
        return found;
    for (size_t i = 0; i < sheet_width(sheet); i++) {
        if (strcasecmp(sheet_heading(sheet, i), name) == 0) {
            found = i;
            matches++;
        }
    }
    return matches == 1 ? found : NOT_FOUND;
}

void sheet_open(Arena *arena, Sheet *sheet, const Source *csv) {
    *sheet = (Sheet){0};
    csv_open(arena, &sheet->reader, csv, is_heading, NULL);
    if (is_numeric(sheet_heading(sheet, 0)))
        refuse(arena, csv_place(&sheet->reader, &sheet->reader.header, 0),
               "the CSV has no header line\nplot needs the columns' names; leave out --no-header");
    sheet->time = find_exactly(sheet, "t"); // T is more often a temperature
    if (sheet->time == NOT_FOUND)
        sheet->time = sheet_find(sheet, "time");
}

noreturn void sheets_refuse_column(const Sheet *sheets, size_t count, const char *name) {
    const CsvReader *reader = &sheets->reader;
    Suggestion suggestion = {.typed = name};
    for (const Sheet *sheet = sheets; sheet < sheets + count; sheet++)
        for (size_t i = 0; i < sheet_width(sheet); i++)
            suggestion_offer(&suggestion, sheet_heading(sheet, i));
    refuse(reader->arena, csv_place(reader, &reader->header, 0), "there is no column '%.60s'%s\n%s",
           name, count > 1 ? " in any of the files" : "",
           suggestion_hint(reader->arena, &suggestion, ""));
}

size_t sheet_require(const Sheet *sheet, const char *name) {
    const size_t column = sheet_find(sheet, name);
    if (column == NOT_FOUND)
        sheets_refuse_column(sheet, 1, name);
    return column;
}

static bool are_indices(const char *text) {
    while (text[0] == '_') {
        const size_t sign = text[1] == '-', digits = strspn(text + 1 + sign, "0123456789");
        if (digits == 0)
            return false;
        text += 1 + sign + digits;
    }
    return !*text;
}

size_t array_name_length(const char *heading) {
    size_t length = 0;
    while (!are_indices(heading + length))
        length++;
    return length;
}

const char *element_indices(const char *heading, const char *array) {
    const size_t length = strlen(array);
    return strncmp(heading, array, length) == 0 && heading[length] && are_indices(heading + length)
               ? heading + length
               : NULL;
}

static bool is_gap(const char *text) {
    static const char *const words[] = {"nan", "inf", "NA", "N/A", "#N/A", NULL};
    return !*text || choice_find(words, text) >= 0;
}

bool sheet_has_text(Sheet *sheet, size_t column) {
    double value;
    return !csv_cell_number(&sheet->reader, column, &value) && !is_gap(sheet_cell(sheet, column));
}

noreturn void sheet_refuse_text(const Sheet *sheet, Place cell, size_t column) {
    csv_refuse(sheet->reader.arena, cell, sheet_heading(sheet, column), "this is not a number",
               "choose columns of numbers with -x and -y; --by makes a curve for each text");
}

double sheet_coordinate(Sheet *sheet, size_t column, bool log_scale) {
    double value;
    if (!csv_cell_number(&sheet->reader, column, &value)) {
        if (!is_gap(sheet_cell(sheet, column)))
            sheet_refuse_text(sheet, csv_place(&sheet->reader, &sheet->reader.row, column), column);
        return NAN;
    }
    if (log_scale && value <= 0)
        sheet->off_log_scale++;
    else if (fabs(value) > LARGEST_DRAWN || (log_scale && value < 1 / LARGEST_DRAWN))
        sheet->extreme++;
    else
        return value;
    return NAN;
}

void sheet_finish(const Sheet *sheet, size_t rows, bool has_values) {
    Arena *arena = sheet->reader.arena;
    if (!has_values)
        refuse(arena, NOWHERE, "there is nothing to draw: %s %s", sheet->reader.source->name,
               rows == 0              ? "has a header but no rows"
               : sheet->off_log_scale ? "has no positive numbers for a log axis"
                                      : "has no numbers in these columns");
    if (sheet->off_log_scale > 0)
        warn(arena, NOWHERE, "%zu values are zero or negative, and are left off the log axis",
             sheet->off_log_scale);
    if (sheet->extreme > 0)
        warn(arena, NOWHERE,
             "%zu values are too near overflow or underflow to be drawn, and are left out",
             sheet->extreme);
}
