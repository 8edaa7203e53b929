#include "config/prescan.h"

#include "config/literal.h"
#include "language/notation.h"

#include <ctype.h>
#include <strings.h>

enum {
    MAX_NESTING = 32,
    MAX_KEYS = 50000,
    MAX_VALUES = 2500000,
    MAX_INCLUDE_DEPTH = 16,
    // libconfig searches a group for each key that it adds, so a long one is cut into parts.
    KEYS_PER_PART = 100
};

static void settings(Scanner *s, size_t *keys, const Place *open);
// Returns whether it is a plain integer.
static bool value(Scanner *s);

void check_path(Arena *arena, const char *path, Place place) {
    if (!path[0])
        refuse(arena, place, "this path is empty");
    for (const char *c = path; *c; c++)
        if (iscntrl((unsigned char)*c))
            refuse(arena, place,
                   "this path holds a control character\nin a string \\n and \\t are escapes; "
                   "write paths with /");
}

static size_t word_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '-')
        length++;
    return length;
}

static bool is_boolean(const char *text) {
    const size_t length = word_length(text);
    return (length == 4 && strncasecmp(text, "true", 4) == 0) ||
           (length == 5 && strncasecmp(text, "false", 5) == 0);
}

static void close_parts(Scanner *s, size_t keys) {
    for (; keys > KEYS_PER_PART; keys -= KEYS_PER_PART)
        scanner_emit(s, "}");
}

// [0,5, 1,5] is four integers to libconfig, but two numbers to whoever spaced it so.
typedef struct {
    size_t count;
    bool in_pairs;
} Commas;

static void note_comma(const Scanner *s, Commas *commas, bool after_integer) {
    const bool tight = isdigit((unsigned char)*scanner_rest(s));
    commas->in_pairs &= after_integer && tight == (commas->count++ % 2 == 0);
}

static void list(Scanner *s, Place open, char closer) {
    Commas commas = {0, true};
    scanner_emit(s, "(");
    scanner_skip(s);
    for (bool first = true; *scanner_rest(s) != closer; first = false) {
        if (!*scanner_rest(s) || strchr(";)]}", *scanner_rest(s)))
            refuse(s->arena, open, "this '%c' is never closed\nend the list with '%c'",
                   s->source->text[open.offset], closer);
        scanner_emit(s, first ? "" : ",");
        const size_t start = s->offset;
        const bool is_integer = value(s);
        scanner_skip(s);
        const char next = scanner_peek(s).plain;
        if (next == ',') {
            s->offset++;
            note_comma(s, &commas, is_integer);
            scanner_skip(s);
        } else if (next && strchr("*/^", next)) {
            literal_refuse_unquoted(s, start);
        } else if (*scanner_rest(s) && !(next && strchr(";)]}", next))) {
            refuse(s->arena, scanner_place(s), "a comma or '%c' is missing before this", closer);
        }
    }
    if (commas.in_pairs && commas.count >= 3 && commas.count % 2 == 1)
        refuse(s->arena, open,
               "these look like numbers with decimal commas\nuse a decimal point, as in [0.5, "
               "1.5]; or if they are whole numbers, space the commas alike");
    scanner_emit(s, ")");
}

static void aggregate(Scanner *s) {
    const Place open = scanner_place(s);
    const char opener = *scanner_rest(s);
    if (++s->nesting > MAX_NESTING)
        refuse(s->arena, open, "groups and lists are nested past the limit of %d levels",
               MAX_NESTING);
    scanner_mark(s, (Mark){.place = open});
    s->offset++;
    if (opener == '{') {
        size_t keys = 0;
        scanner_emit(s, "{");
        settings(s, &keys, &open);
        close_parts(s, keys);
        scanner_emit(s, "}");
    } else {
        list(s, open, opener == '[' ? ']' : ')');
    }
    s->offset++;
    s->nesting--;
}

static bool value(Scanner *s) {
    const char *text = scanner_rest(s), first = scanner_peek(s).plain;
    if (s->out.marks.count > MAX_VALUES)
        refuse(s->arena, scanner_place(s), "past the limit of %d names and values", MAX_VALUES);
    if (!*text || (first && strchr(";,)]}", first)))
        refuse(s->arena, scanner_place(s), "%.*s: a value is missing here", s->key_length, s->key);
    if (!first || iscntrl((unsigned char)first))
        refuse_character(s->arena, scanner_place(s));
    if (first == '\'')
        refuse(s->arena, scanner_place(s),
               "single quotes do not make a string\nuse straight double quotes: \"...\"");
    if (strchr("0123456789+-.", first))
        return literal_number(s);
    if (first == '"') {
        literal_string(s);
    } else if (strchr("{[(", first)) {
        aggregate(s);
    } else if (is_boolean(text)) {
        scanner_mark(s, (Mark){.place = scanner_place(s)});
        scanner_emit(s, word_length(text) == 4 ? "true" : "false");
        s->offset += word_length(text);
    } else {
        literal_refuse_unquoted(s, s->offset);
    }
    return false;
}

static noreturn void refuse_as_key(const Scanner *s) {
    const char first = scanner_peek(s).plain;
    if (first == '"')
        refuse(s->arena, scanner_place(s),
               "a stray quote stands where a key should\ndelete it; keys have no quotes");
    if (!first || iscntrl((unsigned char)first))
        refuse_character(s->arena, scanner_place(s));
    if (isdigit((unsigned char)first))
        refuse(s->arena, scanner_place(s),
               "expected a key, not a number\na number has no spaces or decimal comma in it, and a "
               "list stands in [ ]");
    refuse(s->arena, scanner_place(s), "expected a key, not '%c'\n%s", first,
           first == '{' || first == '['
               ? "a setting reads key = value; and a group reads key = { ... };"
           : first == '%' || first == '!' ? "a comment starts with #"
                                          : "a key starts with a letter");
}

// x' and dx/dt: an equation outside its quotes, or in a group the name of a state.
static void check_derivative_as_key(const Scanner *s) {
    const char *text = scanner_rest(s);
    const bool is_leibniz = s->key[0] == 'd' && s->key_length > 1 && strncmp(text, "/dt", 3) == 0;
    Text ending = {0};
    text_add(s->arena, &ending, is_leibniz ? "t" : "");
    for (Character c; (c = character_read(text)).plain == '\'' || c.code == DOUBLE_PRIME;
         text += c.length)
        text_add(s->arena, &ending, c.code == DOUBLE_PRIME ? "tt" : "t");
    if (ending.count == 0)
        return;
    if (s->nesting == 0)
        refuse(s->arena, scanner_place(s),
               "an equation cannot stand by itself\nput the equations in quotes: equations = \"x' "
               "= -x\";");
    const char *name =
        arena_text(s->arena, s->key + is_leibniz, (size_t)(s->key_length - is_leibniz));
    refuse(s->arena, scanner_place(s),
           "a key cannot have %s\nwrite %s_%s, which is a state if the equation of %s is of order "
           "%zu or higher",
           is_leibniz ? "a '/'" : "a prime", name, ending.items, name, ending.count + 1);
}

static noreturn void refuse_after_key(const Scanner *s, size_t key_end) {
    const Character next = scanner_peek(s);
    const int length = s->key_length;
    check_derivative_as_key(s);
    if (next.plain == '(')
        refuse(s->arena, scanner_place(s),
               "a key cannot have brackets\na starting value reads initial = { %.*s = ...; }; and "
               "a function stands among the equations",
               length, s->key);
    if (next.plain == '.')
        refuse(s->arena, scanner_place(s),
               "a key in a file cannot have a dot\nwrite a group: %.*s = { name = value; };",
               length, s->key);
    if (next.plain == '[' && s->offset == key_end)
        refuse(s->arena, scanner_place(s),
               "a key cannot have brackets\nan element is named like %.*s_1", length, s->key);
    if (next.code && (!next.plain || iscntrl((unsigned char)next.plain)))
        refuse_character(s->arena, scanner_place(s));
    const char *hint = declaration_hint(s->key, (size_t)length);
    refuse(s->arena, (Place){s->source, key_end}, "expected '=' after '%.*s'\n%s", length, s->key,
           hint ? hint : "a setting reads key = value; and a comment starts with #");
}

static void key(Scanner *s, size_t *keys) {
    const char *text = scanner_rest(s);
    const size_t length = text[0] == '*'                    ? 1
                          : isalpha((unsigned char)text[0]) ? word_length(text)
                                                            : 0;
    if (length == 0)
        refuse_as_key(s);
    if (is_boolean(text))
        refuse(s->arena, scanner_place(s),
               "'%.*s' cannot be a name: in a config, true and false are values in any letter "
               "case\nchoose another, such as %.*s1",
               (int)length, text, (int)length, text);
    if (*keys == MAX_KEYS)
        refuse(s->arena, scanner_place(s),
               "this group has more keys than the limit of %d\nuse an array of states, and one "
               "array of values",
               MAX_KEYS);
    if (*keys > 0 && *keys % KEYS_PER_PART == 0)
        scanner_emit(s, CONTINUATION "={");
    ++*keys;
    scanner_mark(s, (Mark){.place = scanner_place(s)});
    text_add_bytes(s->scratch, &s->out.text, text, length);
    s->key = text;
    s->key_length = (int)(length < 60 ? length : 60);
    s->offset += length;

    const size_t key_end = s->offset;
    scanner_skip(s);
    if (*scanner_rest(s) != '=' && *scanner_rest(s) != ':')
        refuse_after_key(s, key_end);
    s->offset++;
    scanner_emit(s, "=");
}

static void setting(Scanner *s, size_t *keys) {
    key(s, keys);
    scanner_skip(s);
    const size_t start = s->offset;
    value(s);
    scanner_emit(s, ";");
    const char *text = scanner_rest(s);
    if (text[0] == ',' && isdigit((unsigned char)text[1]) && isdigit((unsigned char)text[-1]))
        refuse(s->arena, scanner_place(s),
               "a decimal comma, or one between thousands, cannot be read\nuse a decimal point and "
               "no separators, as in 0.5 or 1000; a list stands in [ ]");
    const size_t end = s->offset;
    scanner_skip(s);
    const char next = scanner_peek(s).plain;
    if (next && strchr("*/^+-", next) && !memchr(text, '\n', s->offset - end))
        literal_refuse_unquoted(s, start);
    s->offset += next == ',';
}

static void include(Scanner *s, size_t *keys) {
    const Place place = scanner_place(s);
    const bool spelt_right = strncmp(scanner_rest(s), "@include", strlen("@include")) == 0;
    s->offset += spelt_right ? strlen("@include") : 0;
    scanner_skip(s);
    if (!spelt_right || scanner_peek(s).plain != '"')
        refuse(s->arena, place,
               "expected @include \"FILE\"\na setting has no '@', and reads t_end = 10;");
    Mark mark;
    const char *path = literal_read_string(s, &mark);
    check_path(s->arena, path, place);
    path = path_beside(s->arena, s->source->name, arena_text(s->arena, path, strlen(path)));
    const Source *included = input_read(s->inputs, path, place), *outer = s->source;

    const FileIdentity file = s->inputs->files.items[s->inputs->files.count - 1];
    if (file_list_has(&s->including, file))
        refuse(s->arena, place, "this @include makes a cycle: %s is already being read", path);
    if (s->including.count > MAX_INCLUDE_DEPTH)
        refuse(s->arena, place, "@include is nested past the limit of %d files", MAX_INCLUDE_DEPTH);
    PUSH(s->scratch, s->including, file);
    const size_t resume = s->offset;
    s->source = included;
    s->offset = 0;
    settings(s, keys, NULL);
    s->source = outer;
    s->offset = resume;
    s->including.count--;
}

// Up to the '}' that matches `open`, or without one to the end of the file.
static void settings(Scanner *s, size_t *keys, const Place *open) {
    for (scanner_skip(s); *scanner_rest(s) && *scanner_rest(s) != '}'; scanner_skip(s)) {
        if (*scanner_rest(s) == ';')
            s->offset++;
        else if (*scanner_rest(s) == '@')
            include(s, keys);
        else if (open && (*scanner_rest(s) == ')' || *scanner_rest(s) == ']'))
            break;
        else
            setting(s, keys);
    }
    if (open && *scanner_rest(s) != '}')
        refuse(s->arena, *open, "this '{' is never closed\nend the group with '}'");
    if (!open && *scanner_rest(s))
        refuse(s->arena, scanner_place(s), "this '}' closes no group");
}

Prescanned prescan(Inputs *inputs, Arena *scratch, const Source *source, bool value_only) {
    Scanner s = {inputs, inputs->arena, scratch, source, .key = "value", .key_length = 5};
    if (value_only) {
        scanner_mark(&s, (Mark){.place = scanner_place(&s)});
        scanner_emit(&s, "value=");
        value(&s);
        scanner_skip(&s);
        if (*scanner_rest(&s) && strcmp(scanner_rest(&s), ";") != 0)
            refuse(s.arena, scanner_place(&s), "unexpected text after the value");
    } else {
        if (inputs->files.count > 0)
            PUSH(scratch, s.including, inputs->files.items[inputs->files.count - 1]);
        size_t keys = 0;
        settings(&s, &keys, NULL);
        close_parts(&s, keys);
    }
    scanner_emit(&s, "\n");
    return s.out;
}
