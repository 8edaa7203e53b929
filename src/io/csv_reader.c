#include "io/csv_reader.h"

#include "base/unicode.h"

#include <ctype.h>
#include <stdlib.h>

enum { LINES_SEARCHED = 100, LONGEST_NUMBER = 400 };
// A line end stands for none: a table of one column.
static const char delimiters[] = "\n,;\t|";

static size_t skip_blanks(const CsvReader *reader, size_t offset) {
    for (Character c; (c = character_read(reader->source->text + offset)).plain == ' ' ||
                      (c.code == '\t' && reader->delimiter != '\t');)
        offset += c.length;
    return offset;
}

// Returns the offset after the closing quote, or 0 if there is none.
static size_t read_quoted(CsvReader *reader, Row *row, size_t offset) {
    const char *text = reader->source->text;
    do {
        const size_t length = strcspn(text + ++offset, "\"");
        if (!text[offset + length])
            return 0;
        offset += length + 1;
        text_add_bytes(reader->arena, &row->text, text + offset - length - 1,
                       length + (text[offset] == '"'));
    } while (text[offset] == '"');
    return offset;
}

static void end_cell(Arena *arena, Row *row, size_t start) {
    size_t end = start;
    for (size_t i = start; i < row->text.count;) {
        const Character c = character_read(row->text.items + i);
        i += c.length;
        end = isspace((unsigned char)c.plain) ? end : i;
    }
    row->text.count = end;
    text_add_bytes(arena, &row->text, "", 1);
}

// Returns the offset of the next line. A quote that never closes is left as text.
static size_t read_row(CsvReader *reader, Row *row, size_t offset) {
    const char *text = reader->source->text, stops[] = {'\n', reader->delimiter, 0};
    row->cells.count = row->text.count = 0;
    do {
        offset = skip_blanks(reader, offset);
        const Cell cell = {offset, row->text.count};
        PUSH(reader->arena, row->cells, cell);
        const size_t after_quote = text[offset] == '"' ? read_quoted(reader, row, offset) : 0;
        if (after_quote)
            offset = after_quote;
        else
            row->text.count = cell.text_start;
        const size_t length = strcspn(text + offset, stops);
        text_add_bytes(reader->arena, &row->text, text + offset, length);
        end_cell(reader->arena, row, cell.text_start);
        offset += length + 1;
    } while (text[offset - 1] && text[offset - 1] != '\n');
    return offset - !text[offset - 1];
}

static bool is_blank(const Row *row) {
    return row->text.count == row->cells.count;
}

// The next row with anything in it. False at the end.
static bool read_filled_row(CsvReader *reader, Row *row, size_t *offset) {
    while (*offset < reader->source->length) {
        const char *line = reader->source->text + *offset;
        // "#N/A" and its kin are a spreadsheet's errors, not comments.
        if (line[0] == '#' && !isupper((unsigned char)line[1])) {
            *offset += strcspn(line, "\n") + (line[strcspn(line, "\n")] != 0);
            continue;
        }
        *offset = read_row(reader, row, *offset);
        if (!is_blank(row))
            return true;
    }
    return false;
}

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

typedef struct {
    bool (*is_heading)(const void *context, const char *text);
    const void *context;
} Judge;

// 2 if every cell with any text is a heading, 1 if some are, else 0.
static int heading_grade(const Row *row, Judge judge) {
    bool some = false, all = true;
    for (size_t i = 0; i < row->cells.count; i++) {
        const bool heading = *row_text(row, i) && judge.is_heading(judge.context, row_text(row, i));
        some |= heading;
        all &= heading || !*row_text(row, i);
    }
    return some + (some && all);
}

// Reads the next row as the header, with the delimiter that splits it finest.
static bool read_header(CsvReader *reader, size_t offset) {
    size_t most = 0;
    char best = '\n';
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        size_t end = offset;
        reader->delimiter = *delimiter;
        if (read_filled_row(reader, &reader->header, &end) && reader->header.cells.count > most) {
            most = reader->header.cells.count;
            best = *delimiter;
        }
    }
    reader->delimiter = best;
    reader->offset = offset;
    return read_filled_row(reader, &reader->header, &reader->offset);
}

static bool spans(const Row *upper, const Row *lower) {
    const size_t width = upper->cells.count;
    return width > 1 && width == lower->cells.count && *row_text(upper, width - 1);
}

// The header is the first line of headings with data below it; failing that, the nearest thing.
static void find_header(CsvReader *reader, Judge judge) {
    size_t best_offset = 0, offset = 0;
    int best = -1;
    for (int line = 0; line < LINES_SEARCHED && read_header(reader, offset); line++) {
        size_t ahead = reader->offset;
        // A title is never as wide as the table, so below a full line even words are data.
        const bool has_data =
            read_filled_row(reader, &reader->row, &ahead) &&
            (heading_grade(&reader->row, judge) < 2 || spans(&reader->header, &reader->row));
        const bool has_numbers = has_data && is_numeric(row_text(&reader->row, 0));
        const int grade = 2 * heading_grade(&reader->header, judge) +
                          (heading_grade(&reader->header, judge) ? has_data : has_numbers);
        if (grade == 5)
            return;
        if (grade > best) {
            best = grade;
            best_offset = offset;
        }
        offset = reader->offset;
    }
    if (!read_header(reader, best_offset))
        refuse(reader->arena, NOWHERE, "%s is empty\nit needs a header line, and rows below it",
               reader->source->name);
}

void csv_open(Arena *arena, CsvReader *reader, const Source *source,
              bool (*is_heading)(const void *context, const char *text), const void *context) {
    *reader = (CsvReader){.arena = arena, .source = source};
    find_header(reader, (Judge){is_heading, context});
    while (!*row_text(&reader->header, reader->header.cells.count - 1))
        reader->header.cells.count--;
}

bool csv_next(CsvReader *reader) {
    Row *row = &reader->row;
    if (!read_filled_row(reader, row, &reader->offset))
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

// Commas are decimal if the numbers have no points, and something rules out thousands.
static void judge_commas(CsvReader *reader) {
    bool points = false, decimal = reader->delimiter == ';';
    Row row = {0};
    for (size_t offset = reader->header.cells.items[0].offset;
         read_filled_row(reader, &row, &offset);) {
        for (size_t i = 0; i < row.cells.count; i++) {
            char plain[LONGEST_NUMBER];
            // Two points make a date.
            if (!number_characters(row_text(&row, i), plain) ||
                strchr(plain, '.') != strrchr(plain, '.'))
                continue;
            points |= strchr(plain, '.') != NULL;
            decimal |= strchr(plain, ',') && !could_group(plain, strchr(plain, ','));
        }
    }
    reader->comma = decimal && !points ? COMMA_DECIMAL : COMMA_AMBIGUOUS;
}

bool csv_cell_number(CsvReader *reader, size_t column, double *number) {
    char plain[LONGEST_NUMBER], *end;
    const char *text = row_text(&reader->row, column);
    if (!number_characters(text, plain))
        return false;
    char *comma = strchr(plain, ',');
    if (comma && reader->comma == COMMA_UNSEEN)
        judge_commas(reader);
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
