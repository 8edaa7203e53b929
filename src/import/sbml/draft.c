#include "import/sbml/draft.h"

#include "base/unicode.h"

enum { LINE_WIDTH = 100, LONGEST_TITLE = 200 };
#define CONTINUATION "     "

const char *plain_title(Arena *arena, const char *title) {
    Text plain = {0};
    text_add(arena, &plain, "");
    while (title && *title && plain.count < LONGEST_TITLE) {
        const Character c = character_read(title);
        if (c.plain == ' ' || !character_is_printable(c.code))
            text_add(arena, &plain, plain.count && plain.items[plain.count - 1] != ' ' ? " " : "");
        else if (c.plain == '"' || c.plain == '\\')
            text_add(arena, &plain, c.plain == '"' ? "'" : "/");
        else
            text_add_bytes(arena, &plain, title, c.length);
        title += c.length;
    }
    if (plain.count > 0 && plain.items[plain.count - 1] == ' ')
        plain.items[plain.count - 1] = '\0';
    return plain.items;
}

// Up to and with the next " +" or " -" that a space follows, or else all.
static size_t term_length(const char *text) {
    size_t length = 1;
    while (text[length] && !(text[length] == ' ' && length > 1 && text[length - 2] == ' ' &&
                             strchr("+-", text[length - 1])))
        length++;
    return length;
}

static void add_wrapped(Draft *draft, const char *line) {
    const bool is_comment = line[strspn(line, " ")] == '#';
    for (size_t column = 0, length; *line; line += length, column += length) {
        length = is_comment ? strlen(line) : term_length(line);
        if (column > 0 && column + length > LINE_WIDTH) {
            text_add(draft->arena, &draft->text, "\n" CONTINUATION);
            column = strlen(CONTINUATION);
        }
        text_add_bytes(draft->arena, &draft->text, line, length);
    }
}

void draft_line(Draft *draft, Place place, const char *title, const char *format, ...) {
    Arena *arena = draft->arena;
    va_list arguments;
    va_start(arguments, format);
    const char *line = arena_vformat(arena, format, arguments);
    va_end(arguments);

    if (draft->heading)
        text_add(arena, &draft->text,
                 arena_format(arena, "%s  # %s\n", draft->text.count ? "\n" : "", draft->heading));
    draft->heading = NULL;
    PUSH(arena, draft->origins, (Origin){draft->text.count, place});
    add_wrapped(draft, line);
    const char *comment = plain_title(arena, title);
    text_add(arena, &draft->text, *comment ? arena_format(arena, "  # %s\n", comment) : "\n");
}

void draft_append(Draft *draft, const Draft *more) {
    for (size_t i = 0; i < more->origins.count; i++) {
        const Origin origin = more->origins.items[i];
        PUSH(draft->arena, draft->origins,
             (Origin){draft->text.count + origin.offset, origin.place});
    }
    if (more->text.count > 0)
        text_add(draft->arena, &draft->text, more->text.items);
}

void draft_enclose(Draft *draft, Place place, const char *opening, const Draft *more,
                   const char *closing) {
    if (more->text.count == 0)
        return;
    draft_line(draft, place, NULL, "%s", opening);
    draft_append(draft, more);
    draft_line(draft, place, NULL, "%s", closing);
}
