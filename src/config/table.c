#include "config/table.h"

#include "base/unicode.h"

#include <ctype.h>
#include <stdlib.h>

enum { LINES_SEARCHED = 100, LONGEST_NUMBER = 400 };
// A line end stands for none: a table of one column.
static const char delimiters[] = "\n,;\t|";

static size_t skip_blanks(const Table *table, size_t offset) {
    for (Character c; (c = character_read(table->source->text + offset)).plain == ' ' ||
                      (c.code == '\t' && table->delimiter != '\t');)
        offset += c.length;
    return offset;
}

// Returns the offset after the closing quote, or 0 if there is none.
static size_t read_quoted(Table *table, Row *row, size_t offset) {
    const char *text = table->source->text;
    do {
        const size_t length = strcspn(text + ++offset, "\"");
        if (!text[offset + length])
            return 0;
        offset += length + 1;
        text_add_bytes(table->arena, &row->text, text + offset - length - 1,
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
static size_t read_row(Table *table, Row *row, size_t offset) {
    const char *text = table->source->text, stops[] = {'\n', table->delimiter, 0};
    row->cells.count = row->text.count = 0;
    do {
        offset = skip_blanks(table, offset);
        const Cell cell = {offset, row->text.count};
        PUSH(table->arena, row->cells, cell);
        const size_t after_quote = text[offset] == '"' ? read_quoted(table, row, offset) : 0;
        if (after_quote)
            offset = after_quote;
        else
            row->text.count = cell.text_start;
        const size_t length = strcspn(text + offset, stops);
        text_add_bytes(table->arena, &row->text, text + offset, length);
        end_cell(table->arena, row, cell.text_start);
        offset += length + 1;
    } while (text[offset - 1] && text[offset - 1] != '\n');
    return offset - !text[offset - 1];
}

static bool is_blank(const Row *row) {
    return row->text.count == row->cells.count;
}

// The next row with anything in it. False at the end.
static bool read_filled_row(Table *table, Row *row, size_t *offset) {
    while (*offset < table->source->length) {
        const char *line = table->source->text + *offset;
        // "#N/A" and its kin are a spreadsheet's errors, not comments.
        if (line[0] == '#' && !isupper((unsigned char)line[1])) {
            *offset += strcspn(line, "\n") + (line[strcspn(line, "\n")] != 0);
            continue;
        }
        *offset = read_row(table, row, *offset);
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
static bool read_header(Table *table, size_t offset) {
    size_t most = 0;
    char best = '\n';
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        size_t end = offset;
        table->delimiter = *delimiter;
        if (read_filled_row(table, &table->header, &end) && table->header.cells.count > most) {
            most = table->header.cells.count;
            best = *delimiter;
        }
    }
    table->delimiter = best;
    table->offset = offset;
    return read_filled_row(table, &table->header, &table->offset);
}

static bool spans(const Row *upper, const Row *lower) {
    const size_t width = upper->cells.count;
    return width > 1 && width == lower->cells.count && *row_text(upper, width - 1);
}

// The header is the first line of headings with data below it; failing that, the nearest thing.
static void find_header(Table *table, Judge judge) {
    size_t best_offset = 0, offset = 0;
    int best = -1;
    for (int line = 0; line < LINES_SEARCHED && read_header(table, offset); line++) {
        size_t ahead = table->offset;
        // A title is never as wide as the table, so below a full line even words are data.
        const bool has_data =
            read_filled_row(table, &table->row, &ahead) &&
            (heading_grade(&table->row, judge) < 2 || spans(&table->header, &table->row));
        const bool has_numbers = has_data && is_numeric(row_text(&table->row, 0));
        const int grade = 2 * heading_grade(&table->header, judge) +
                          (heading_grade(&table->header, judge) ? has_data : has_numbers);
        if (grade == 5)
            return;
        if (grade > best) {
            best = grade;
            best_offset = offset;
        }
        offset = table->offset;
    }
    if (!read_header(table, best_offset))
        refuse(table->arena, NOWHERE, "%s is empty\nit needs a header line, and rows below it",
               table->source->name);
}

void table_open(Arena *arena, Table *table, const Source *source,
                bool (*is_heading)(const void *context, const char *text), const void *context) {
    *table = (Table){.arena = arena, .source = source};
    find_header(table, (Judge){is_heading, context});
    while (!*row_text(&table->header, table->header.cells.count - 1))
        table->header.cells.count--;
}

bool table_next(Table *table) {
    Row *row = &table->row;
    if (!read_filled_row(table, row, &table->offset))
        return false;
    const size_t width = table->header.cells.count;
    while (row->cells.count > width && !*row_text(row, row->cells.count - 1))
        row->cells.count--;
    const Place last = table_place(table, row, row->cells.count - 1);
    if (row->cells.count < width)
        refuse(table->arena, last,
               "row %zu ends before column '%.60s': it has %zu of the header's %zu cells",
               place_locate(last).line, row_text(&table->header, row->cells.count),
               row->cells.count, width);
    if (row->cells.count > width)
        refuse(
            table->arena, table_place(table, row, width),
            "row %zu has %zu cells, but the header has only %zu columns\n%s",
            place_locate(last).line, row->cells.count, width,
            table->delimiter == ','
                ? "if these are decimal commas, use decimal points, or semicolons between the cells"
                : "");
    return true;
}

noreturn void table_refuse(Arena *arena, Place cell, const char *heading, const char *message,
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
static void judge_commas(Table *table) {
    bool points = false, decimal = table->delimiter == ';';
    Row row = {0};
    for (size_t offset = table->header.cells.items[0].offset;
         read_filled_row(table, &row, &offset);) {
        for (size_t i = 0; i < row.cells.count; i++) {
            char plain[LONGEST_NUMBER];
            if (!number_characters(row_text(&row, i), plain))
                continue;
            points |= strchr(plain, '.') != NULL;
            decimal |= strchr(plain, ',') && !could_group(plain, strchr(plain, ','));
        }
    }
    table->comma = decimal && !points ? COMMA_DECIMAL : COMMA_AMBIGUOUS;
}

bool table_number(Table *table, size_t column, double *number) {
    char plain[LONGEST_NUMBER], *end;
    const char *text = row_text(&table->row, column);
    if (!number_characters(text, plain))
        return false;
    char *comma = strchr(plain, ',');
    if (comma && table->comma == COMMA_UNSEEN)
        judge_commas(table);
    if (comma && (table->comma == COMMA_AMBIGUOUS || strchr(comma + 1, ',')))
        table_refuse(
            table->arena, table_place(table, &table->row, column), row_text(&table->header, column),
            "this number is ambiguous: its comma may be a decimal comma or a separator of "
            "thousands",
            "save the numbers without separators of thousands, and with one kind of decimal mark");
    if (comma)
        *comma = '.';
    *number = strtod(plain, &end);
    return !*end;
}
