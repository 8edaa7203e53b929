#include "io/csv_row.h"

#include "base/unicode.h"

#include <ctype.h>

static size_t skip_blanks(const RowCursor *cursor, size_t offset) {
    for (Character c; (c = character_read(cursor->source->text + offset)).plain == ' ' ||
                      (c.code == '\t' && cursor->delimiter != '\t');)
        offset += c.length;
    return offset;
}

// Returns the offset after the closing quote, or 0 if there is none.
static size_t read_quoted(const RowCursor *cursor, Row *row, size_t offset) {
    const char *text = cursor->source->text;
    do {
        const size_t length = strcspn(text + ++offset, "\"");
        if (!text[offset + length])
            return 0;
        offset += length + 1;
        text_add_bytes(cursor->arena, &row->text, text + offset - length - 1,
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

// A quote that never closes is left as text.
static void split_line(RowCursor *cursor, Row *row) {
    const char *text = cursor->source->text, stops[] = {'\n', cursor->delimiter, 0};
    size_t offset = cursor->offset;
    row->cells.count = row->text.count = 0;
    do {
        offset = skip_blanks(cursor, offset);
        const Cell cell = {offset, row->text.count};
        PUSH(cursor->arena, row->cells, cell);
        const size_t after_quote = text[offset] == '"' ? read_quoted(cursor, row, offset) : 0;
        if (after_quote)
            offset = after_quote;
        else
            row->text.count = cell.text_start;
        const size_t length = strcspn(text + offset, stops);
        text_add_bytes(cursor->arena, &row->text, text + offset, length);
        end_cell(cursor->arena, row, cell.text_start);
        offset += length + 1;
    } while (text[offset - 1] && text[offset - 1] != '\n');
    cursor->offset = offset - !text[offset - 1];
}

static bool is_blank(const Row *row) {
    return row->text.count == row->cells.count;
}

bool row_read(RowCursor *cursor, Row *row) {
    while (cursor->offset < cursor->source->length) {
        const char *line = cursor->source->text + cursor->offset;
        // "#N/A" and its kin are a spreadsheet's errors, not comments.
        if (line[0] == '#' && !isupper((unsigned char)line[1])) {
            const size_t length = strcspn(line, "\n");
            cursor->offset += length + (line[length] != 0);
            continue;
        }
        split_line(cursor, row);
        if (!is_blank(row))
            return true;
    }
    return false;
}
