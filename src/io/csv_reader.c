#include "io/csv_reader.h"

#include "base/unicode.h"
#include "io/csv_header.h"

#include <ctype.h>
#include <stdlib.h>

// Room for the largest double with all its digits written out.
enum { LONGEST_NUMBER = 400 };

// The text with plain signs, if it is made only of what numbers are made of.
static bool number_characters(const char *text, char out[LONGEST_NUMBER]) {
    size_t length = 0;
    bool digits = false;
    for (Character c; (c = character_read(text)).code; text += c.length) {
        const bool digit = isdigit((unsigned char)c.plain);
        if (length + 1 == LONGEST_NUMBER || !(digit || (c.plain && strchr("+-.,eE", c.plain))))
            return false;
        digits |= digit;
        out[length++] = c.plain;
    }
    out[length] = '\0';
    return digits && tolower((unsigned char)out[0]) != 'e';
}

bool is_numeric(const char *text) {
    char plain[LONGEST_NUMBER];
    return number_characters(text, plain);
}

static RowCursor cursor_at(const CsvReader *reader, size_t offset) {
    return (RowCursor){reader->arena, reader->source, offset, reader->delimiter};
}

static bool read_row(CsvReader *reader, Row *row) {
    RowCursor cursor = cursor_at(reader, reader->offset);
    const bool found = row_read(&cursor, row);
    reader->offset = cursor.offset;
    return found;
}

void csv_open(Arena *arena, CsvReader *reader, const Source *source,
              bool (*is_heading)(const void *context, const char *text), const void *context) {
    const RowCursor header = csv_find_header(arena, source, (HeadingTest){is_heading, context});
    *reader = (CsvReader){arena, source, header.offset, header.delimiter, .comma = COMMA_UNSEEN};
    read_row(reader, &reader->header);
    while (!*row_text(&reader->header, reader->header.cells.count - 1))
        reader->header.cells.count--;
}

bool csv_next(CsvReader *reader) {
    Row *row = &reader->row;
    if (!read_row(reader, row))
        return false;
    const size_t width = reader->header.cells.count;
    while (row->cells.count > width && !*row_text(row, row->cells.count - 1))
        row->cells.count--;
    const Place last = csv_place(reader, row, row->cells.count - 1);
    if (row->cells.count < width)
        refuse(reader->arena, last,
               "row %zu ends before column '%.60s': it has %zu of the header's %zu cells",
               place_locate(last).line, row_text(&reader->header, row->cells.count),
               row->cells.count, width);
    if (row->cells.count > width)
        refuse(
            reader->arena, csv_place(reader, row, width),
            "row %zu has %zu cells, but the header has only %zu columns\n%s",
            place_locate(last).line, row->cells.count, width,
            reader->delimiter == ','
                ? "if these are decimal commas, use decimal points, or semicolons between the cells"
                : "");
    return true;
}

noreturn void csv_refuse(Arena *arena, Place cell, const char *heading, const char *message,
                         const char *hint) {
    refuse(arena, cell, "row %zu, column '%.60s': %s\n%s", place_locate(cell).line, heading,
           message, hint);
}

// Whether the mark could stand between thousands, as in 1,500.
static bool could_group(const char *number, const char *mark) {
    number += strspn(number, "+-");
    return mark > number && mark <= number + 3 && number[0] != '0' &&
           strspn(mark + 1, "0123456789") == 3 && !mark[4];
}

// The marks in all the numbers of a file.
typedef struct {
    bool has_points;
    bool has_decimal_point, has_decimal_comma; // one that cannot stand between thousands
} Marks;

static Marks find_marks(const CsvReader *reader) {
    Marks marks = {0};
    Row row = {0};
    for (RowCursor cursor = cursor_at(reader, reader->header.cells.items[0].offset);
         row_read(&cursor, &row);) {
        for (size_t i = 0; i < row.cells.count; i++) {
            char plain[LONGEST_NUMBER];
            if (!number_characters(row_text(&row, i), plain))
                continue;
            const char *point = strchr(plain, '.'), *comma = strchr(plain, ',');
            if (point != strrchr(plain, '.')) // two points make a date
                continue;
            marks.has_points |= point != NULL;
            marks.has_decimal_point |= point && !could_group(plain, point);
            marks.has_decimal_comma |= comma && !could_group(plain, comma);
        }
    }
    return marks;
}

// Called at the first number whose mark is in doubt. Semicolons between the cells come from
// countries that write decimal commas, and points between thousands.
static void judge_marks(CsvReader *reader, size_t column, bool has_comma) {
    const Marks marks = find_marks(reader);
    reader->comma = !marks.has_points && (marks.has_decimal_comma || reader->delimiter == ';')
                        ? COMMA_DECIMAL
                        : COMMA_AMBIGUOUS;
    if (!has_comma && !marks.has_decimal_point)
        warn(reader->arena, csv_place(reader, &reader->row, column),
             "the point in '%s' is read as a decimal point, but every point in this file could "
             "separate thousands\nif they do, save the numbers without separators of thousands",
             row_text(&reader->row, column));
}

bool csv_cell_number(CsvReader *reader, size_t column, double *number) {
    char plain[LONGEST_NUMBER], *end;
    if (!number_characters(row_text(&reader->row, column), plain))
        return false;
    char *comma = strchr(plain, ',');
    const char *point = reader->delimiter == ';' ? strchr(plain, '.') : NULL;
    if (reader->comma == COMMA_UNSEEN && (comma || (point && could_group(plain, point))))
        judge_marks(reader, column, comma);
    if (comma && (reader->comma == COMMA_AMBIGUOUS || strchr(comma + 1, ',')))
        csv_refuse(
            reader->arena, csv_place(reader, &reader->row, column),
            row_text(&reader->header, column),
            "this number is ambiguous: its comma may be a decimal comma or a separator of "
            "thousands",
            "save the numbers without separators of thousands, and with one kind of decimal mark");
    if (comma)
        *comma = '.';
    *number = strtod(plain, &end);
    return !*end;
}
