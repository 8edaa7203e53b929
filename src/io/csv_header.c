#include "io/csv_header.h"

#include "base/unicode.h"

#include <ctype.h>

// More than any title needs. A file without a header is searched this far in vain.
enum { LINES_SEARCHED = 100 };

typedef enum { NO_HEADINGS, SOME_HEADINGS, ONLY_HEADINGS } Headings;

// A line that may be the header.
typedef struct {
    RowCursor start, end;
    Row row, below;
    bool has_below;
} Candidate;

static Headings headings_in(const Row *row, HeadingTest test) {
    bool some = false, all = true;
    for (size_t i = 0; i < row->cells.count; i++) {
        const bool heading = *row_text(row, i) && test.is_heading(test.context, row_text(row, i));
        some |= heading;
        all &= heading || !*row_text(row, i);
    }
    return !some ? NO_HEADINGS : all ? ONLY_HEADINGS : SOME_HEADINGS;
}

// As a number or a date does.
static bool starts_with_digits(const char *text) {
    Character c;
    while ((c = character_read(text)).plain && strchr("+-.", c.plain))
        text += c.length;
    return isdigit((unsigned char)c.plain);
}

static bool spans(const Row *upper, const Row *lower) {
    const size_t width = upper->cells.count;
    return width > 1 && width == lower->cells.count && *row_text(upper, width - 1);
}

// Whether the row has numbers, and no comma that could not be a decimal comma.
static bool has_only_decimal_commas(const Row *row) {
    bool has_numbers = false;
    for (size_t i = 0; i < row->cells.count; i++) {
        const char *text = row_text(row, i), *comma = strchr(text, ',');
        if (comma && (comma == text || !isdigit((unsigned char)comma[-1]) ||
                      !isdigit((unsigned char)comma[1]) || strchr(comma + 1, ',')))
            return false;
        has_numbers |= starts_with_digits(text);
    }
    return has_numbers;
}

static bool split_candidate(Candidate *line, char delimiter) {
    line->start.delimiter = delimiter;
    line->end = line->start;
    if (!row_read(&line->end, &line->row))
        return false;
    RowCursor ahead = line->end;
    line->has_below = row_read(&ahead, &line->below);
    return true;
}

// Takes the delimiter that splits the line finest. But commas also stand in headings and numbers,
// so semicolons or tabs come first if they split the line below alike, and into numbers.
static bool read_candidate(Candidate *line) {
    size_t most = 0;
    char finest = '\n';
    for (const char *delimiter = "\n,;\t|"; *delimiter; delimiter++) {
        if (!split_candidate(line, *delimiter))
            continue;
        const Row *data = line->has_below ? &line->below : &line->row;
        if (strchr(";\t", *delimiter) && spans(&line->row, data) && has_only_decimal_commas(data))
            return true;
        if (line->row.cells.count > most) {
            most = line->row.cells.count;
            finest = *delimiter;
        }
    }
    return split_candidate(line, finest);
}

static bool has_data_below(const Candidate *line, Headings headings, HeadingTest test) {
    if (!line->has_below)
        return false;
    if (headings == NO_HEADINGS)
        return starts_with_digits(row_text(&line->below, 0));
    // A title is never as wide as the table, so below a full line even words are data.
    return headings_in(&line->below, test) != ONLY_HEADINGS || spans(&line->row, &line->below);
}

// Lines are graded by their headings, and then by whether data follow. The first of the best wins.
RowCursor csv_find_header(Arena *arena, const Source *source, HeadingTest test) {
    enum { BEST_GRADE = 2 * ONLY_HEADINGS + 1 };
    Arena *scratch = arena_child(arena);
    Candidate line = {.start = {scratch, source, 0, '\n'}};
    RowCursor header = line.start;
    int best = -1;
    size_t data_width = 0; // of the last line so far that looks like data
    Place below_data = NOWHERE;
    for (int i = 0; i < LINES_SEARCHED && best < BEST_GRADE && read_candidate(&line); i++) {
        const Headings headings = headings_in(&line.row, test);
        const int grade = 2 * (int)headings + has_data_below(&line, headings, test);
        const bool is_data = starts_with_digits(row_text(&line.row, 0));
        if (grade > best) {
            best = grade;
            header = line.start;
            below_data = !is_data && line.row.cells.count == data_width
                             ? (Place){source, line.row.cells.items[0].offset}
                             : NOWHERE;
        }
        if (is_data && headings == NO_HEADINGS && *row_text(&line.row, line.row.cells.count - 1))
            data_width = line.row.cells.count;
        line.start = line.end;
    }
    arena_destroy(scratch);
    if (best < 0)
        refuse(arena, NOWHERE, "%s is empty\nit needs a header line, and rows below it",
               source->name);
    if (below_data.source)
        warn(arena, below_data,
             "this line of %s is taken for its header, and the numbers above it are left out\nif "
             "they are data, put a header line above them",
             source->name);
    header.arena = arena;
    return header;
}
