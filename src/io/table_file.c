#include "io/table_file.h"

#include "base/limits.h"
#include "base/spelling.h"
#include "io/csv_reader.h"
#include "io/date.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#define NO_COLUMN SIZE_MAX

typedef struct {
    CsvReader csv;
    const TableFormat *format;
    bool has_header;
    size_t x, y;
    DateOrder order;
    Date origin;
} TableFile;

static bool is_date(const char *text) {
    return date_read(text, DAY_FIRST, &(Date){0}) || date_read(text, MONTH_FIRST, &(Date){0});
}

static bool is_word(const void *context, const char *text) {
    (void)context;
    return *text && !is_numeric(text) && !is_date(text);
}

static size_t count_words(const Row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->cells.count; i++)
        count += is_word(NULL, row_text(row, i));
    return count;
}

// A reader of the rows to come, which leaves this one where it is.
static CsvReader reader_ahead(const CsvReader *csv) {
    CsvReader ahead = *csv;
    ahead.row = (Row){0};
    return ahead;
}

static size_t count_matches(const Row *header, const char *text,
                            int (*compare)(const char *, const char *), size_t *column) {
    size_t count = 0;
    for (size_t i = 0; text && i < header->cells.count; i++) {
        if (compare(row_text(header, i), text) == 0) {
            *column = i;
            count++;
        }
    }
    return count;
}

static bool names_a_column(const TableFormat *format, const Row *row) {
    return count_matches(row, format->x.text, strcasecmp, &(size_t){0}) > 0 ||
           count_matches(row, format->y.text, strcasecmp, &(size_t){0}) > 0;
}

// Two lines of words are a title and the header, or the header and its units.
static void settle_header(TableFile *file) {
    CsvReader *csv = &file->csv;
    const char *first = row_text(&csv->header, 0);
    file->has_header = !*first || is_word(NULL, first);
    if (!file->has_header) {
        csv->offset = count_words(&csv->header) ? 0 : csv->header.cells.items[0].offset;
        return;
    }
    CsvReader ahead = reader_ahead(csv);
    if (csv->header.cells.count == 1 || !csv_next(&ahead))
        return;
    const size_t words = count_words(&ahead.row), width = ahead.row.cells.count;
    if (words + !*row_text(&ahead.row, 0) < width)
        return;
    if (words == width && !names_a_column(file->format, &csv->header))
        csv->header = ahead.row;
    csv->offset = ahead.offset;
}

static noreturn void refuse_heading(const TableFile *file, Heading heading) {
    enum { MOST_LISTED = 8 };
    const CsvReader *csv = &file->csv;
    Suggestion suggestion = {.typed = heading.text};
    const char *all = "its headings are";
    for (size_t i = 0; i < csv->header.cells.count; i++) {
        const char *text = row_text(&csv->header, i);
        suggestion_offer(&suggestion, text);
        if (i < MOST_LISTED)
            all = arena_format(csv->arena, "%s%s '%.30s'", all, i ? "," : "", text);
    }
    refuse(
        csv->arena, heading.place, "%s has no column '%.60s'\n%s", csv->source->name, heading.text,
        file->has_header ? suggestion_hint(csv->arena, &suggestion, all) : "it has no header line");
}

static size_t find_column(const TableFile *file, Heading heading, size_t usual) {
    const Row *header = &file->csv.header;
    size_t column = usual < header->cells.count ? usual : NO_COLUMN;
    size_t count = count_matches(header, heading.text, strcmp, &column);
    if (count == 0)
        count = count_matches(header, heading.text, strcasecmp, &column);
    if (count > 1)
        refuse(file->csv.arena, csv_place(&file->csv, header, column),
               "%zu columns could be '%.60s'\ngive them different headings, and name one exactly",
               count, heading.text);
    if (count > 0 || !heading.text)
        return column;
    if (!file->format->headings_are_inherited || header->cells.count != 2)
        refuse_heading(file, heading);
    warn(file->csv.arena, heading.place, "%s has no column '%.60s', so its %s column is taken",
         file->csv.source->name, heading.text, usual ? "second" : "first");
    return column;
}

static const char *heading_of(const TableFile *file, size_t column) {
    return file->has_header && *row_text(&file->csv.header, column)
               ? row_text(&file->csv.header, column)
               : arena_format(file->csv.arena, "%zu", column + 1);
}

static noreturn void refuse_cell(const TableFile *file, const CsvReader *csv, size_t column,
                                 const char *what, const char *hint) {
    csv_refuse(csv->arena, csv_place(csv, &csv->row, column), heading_of(file, column),
               arena_format(csv->arena, "'%.40s' %s", row_text(&csv->row, column), what), hint);
}

// The first date that can be read only one way decides. Nothing needs to if there is one day.
static DateOrder find_order(const TableFile *file) {
    const CsvReader *row = &file->csv;
    CsvReader ahead = reader_ahead(row);
    Date first[2] = {0}, date[2];
    bool matters = false;
    do {
        const char *text = row_text(&row->row, file->x);
        const bool by_day = date_read(text, DAY_FIRST, &date[0]),
                   by_month = date_read(text, MONTH_FIRST, &date[1]);
        if (by_day != by_month)
            return by_day ? DAY_FIRST : MONTH_FIRST;
        if (row == &file->csv)
            memcpy(first, date, sizeof first);
        matters |= by_day && date[0].day - first[0].day != date[1].day - first[1].day;
        row = &ahead;
    } while (csv_next(&ahead));
    if (matters)
        refuse_cell(file, &file->csv, file->x,
                    "is ambiguous: the day may come first or the month, and no row tells which",
                    "save the dates as 2024-03-30");
    return DAY_FIRST;
}

// With the day first, 24-03-01 and 24-03-02 lie a year apart. Such dates are in doubt if with the
// year first they are all in order, and lie much closer together.
static bool year_may_come_first(const TableFile *file) {
    Date first, next, as_read = file->origin;
    if (!date_read(row_text(&file->csv.row, file->x), YEAR_FIRST, &first) || !first.has_day)
        return false;
    long last_day = first.day;
    for (CsvReader ahead = reader_ahead(&file->csv); csv_next(&ahead);) {
        const char *text = row_text(&ahead.row, file->x);
        if (!*text)
            continue;
        if (!date_read(text, YEAR_FIRST, &next) || next.day < last_day ||
            !date_read(text, file->order, &as_read))
            return false;
        last_day = next.day;
    }
    return 2 * (last_day - first.day) < labs(as_read.day - file->origin.day);
}

static double read_number(TableFile *file, size_t column, const char *hint) {
    double number;
    if (!csv_cell_number(&file->csv, column, &number))
        refuse_cell(file, &file->csv, column, "is not a number", hint);
    if (isinf(number))
        refuse_cell(file, &file->csv, column, "is out of range", "");
    return number;
}

static double read_date(const TableFile *file) {
    Date date;
    if (!date_read(row_text(&file->csv.row, file->x), file->order, &date) ||
        date.has_day != file->origin.has_day || date.has_zone != file->origin.has_zone)
        refuse_cell(file, &file->csv, file->x, "is not a date or time like the others",
                    "write them all one way, as in 2024-03-30 06:00");
    return seconds_between(file->origin, date) / file->format->unit;
}

// The first row tells what the column holds. Returns whether that is dates.
static bool inspect_x(TableFile *file) {
    const CsvReader *csv = &file->csv;
    const char *text = row_text(&csv->row, file->x);
    if (!file->format->x.text && !*row_text(&csv->header, 0) && csv->header.cells.count > 2 &&
        (strcmp(text, "0") == 0 || strcmp(text, "1") == 0))
        refuse_cell(file, csv, 0, "under no heading may be a row number",
                    "name the table's x and y, or save the file without row numbers");
    if (!is_date(text))
        return false;
    if (file->format->unit == 0)
        refuse_cell(
            file, csv, file->x, "is a date or a time, so the table needs a unit",
            "say what t counts, as in { file = ...; unit = \"hour\"; }; or second, minute or day");
    file->order = find_order(file);
    date_read(text, file->order, &file->origin);
    if (year_may_come_first(file))
        refuse_cell(file, csv, file->x, "is ambiguous: the year may come first or last",
                    "save the dates as 2024-03-30");
    return true;
}

const char *table_rows_object(Arena *arena, const TableRows *rows, double x) {
    const size_t count = rows->x.count;
    if (count == MAX_TABLE_ROWS)
        return arena_format(arena, "is past the limit of %d rows in a table", MAX_TABLE_ROWS);
    if (count > 0 && x < rows->x.items[count - 1])
        return "is out of order: x must not fall from one row to the next";
    if (count > 1 && x == rows->x.items[count - 2])
        return "is the third row with this x: two make a jump, and more have no meaning";
    return NULL;
}

// A spreadsheet's row of sums has numbers in both columns, and may even be in order.
static bool is_total(const Row *row) {
    return strcasecmp(row_text(row, 0), "total") == 0 || strcasecmp(row_text(row, 0), "sum") == 0;
}

TableRows table_file_read(Arena *arena, const Source *source, const TableFormat *format) {
    TableFile file = {.format = format};
    CsvReader *csv = &file.csv;
    csv_open(arena, csv, source, is_word, NULL);
    settle_header(&file);
    file.x = find_column(&file, format->x, 0);
    file.y = find_column(&file, format->y, 1);
    if (file.x == file.y)
        refuse(arena, (format->x.text ? format->x : format->y).place,
               "x and y are both the column '%.60s'\nname each by its heading",
               heading_of(&file, file.x));

    TableRows rows = {0};
    size_t totals = 0;
    Place total = NOWHERE;
    for (bool is_first = true; csv_next(csv);) {
        const bool has_y = file.y == NO_COLUMN || *row_text(&csv->row, file.y);
        // Dates count from the first row, even if this table has no value there.
        if (is_first && *row_text(&csv->row, file.x)) {
            rows.has_dates = inspect_x(&file);
            is_first = false;
        }
        if (!has_y)
            continue;
        const double x =
            rows.has_dates ? read_date(&file)
                           : read_number(&file, file.x,
                                         "x is a plain number, or a date such as 2024-03-30 06:00");
        const char *objection = table_rows_object(arena, &rows, x);
        if (objection)
            refuse_cell(&file, csv, file.x, objection, "");
        PUSH(arena, rows.x, x);
        total = is_total(&csv->row) ? csv_place(csv, &csv->row, 0) : NOWHERE;
        totals += total.source != NULL;
        if (file.y != NO_COLUMN)
            PUSH(arena, rows.y,
                 read_number(&file, file.y,
                             "write plain numbers, and leave the cell empty where there is none"));
    }
    if (rows.x.count == 0)
        refuse(arena, csv_place(csv, &csv->header, file.y == NO_COLUMN ? 0 : file.y),
               "there are no values below this heading");
    if (total.source && totals == 1)
        warn(arena, total, "the last row of %s is read as data\nif it holds totals, delete it",
             source->name);
    return rows;
}
