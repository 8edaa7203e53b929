#include "config/literal.h"

#include "language/lexer.h"
#include "language/notation.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>

enum { LONGEST_NUMBER = 400 };

noreturn void literal_refuse_unquoted(const Scanner *s, size_t start) {
    const char *text = s->source->text + start;
    int length = 0;
    for (int open = 0; text[length] && !strchr(";\n#}", text[length]) && length < 60; length++) {
        open += (text[length] == '(') - (text[length] == ')');
        if (open < 0 || (open == 0 && strchr(",]", text[length])))
            break;
    }
    while (length > 0 && text[length - 1] == ' ')
        length--;
    refuse(s->arena, (Place){s->source, start},
           "%.*s is not a plain number, so it needs quotes\nwords and formulas stand in double "
           "quotes: \"%.*s\"",
           length, text, length, text);
}

typedef struct {
    char text[LONGEST_NUMBER + 1];
    size_t length;
} Digits;

// Copies up to `most` characters of `set`, and returns how many.
static size_t copy_from(Scanner *s, Digits *digits, const char *set, size_t most) {
    size_t count = 0;
    for (char c; count < most && (c = scanner_peek(s).plain) && strchr(set, c); count++) {
        if (digits->length == LONGEST_NUMBER)
            refuse(s->arena, scanner_place(s), "this number has too many digits");
        digits->text[digits->length++] = c;
        scanner_take(s);
    }
    digits->text[digits->length] = '\0';
    return count;
}

// A word after a number and a space is the next key, unless the setting ends with it.
static bool at_suffix(const Scanner *s) {
    const char *rest = scanner_rest(s), *word = rest + strspn(rest, " ");
    const char after = word[strcspn(word, "=:;,)]}#/\"\n")];
    return word == rest || (after && strchr(";,)]}", after));
}

static void check_suffix(const Scanner *s, Place place) {
    const Suffixed suffixed = suffixed_read(s->arena, s->source->text + place.offset);
    const char *number = suffixed.number, *suffix = suffixed.suffix;
    if (suffixed.advice && !suffix_is_name_in(&suffixed, s->source))
        refuse_suffix(s->arena, place, &suffixed);
    if (name_length(suffix) > 0)
        refuse(s->arena, place,
               "'%.40s' cannot follow the number %.40s\na product needs its '*', and quotes: "
               "\"%.40s*%.40s\"; or %s",
               suffix, number, number, suffix,
               suffixed.is_si_prefix ? suffixed.advice : "if it is a unit, leave it out");
}

static void check_end_of_number(const Scanner *s, size_t start) {
    const char *rest = scanner_rest(s), next = scanner_peek(s).plain;
    const bool comment = strncmp(rest, "/*", 2) == 0 ||
                         (strncmp(rest, "//", 2) == 0 && !isdigit((unsigned char)rest[2]));
    if (next == '"')
        refuse(s->arena, scanner_place(s),
               "a stray quote follows this number\ndelete it, or put the whole value in quotes");
    const char *word = rest + strspn(rest, " ");
    if (*word == ':' || strncmp(word, "..", 2) == 0 || (next == '.' && rest[-1] == '.'))
        refuse_range(s->arena, (Place){s->source, start});
    if (next == '.' || (rest[-1] == '0' && tolower((unsigned char)next) == 'x' &&
                        isxdigit((unsigned char)rest[1])))
        refuse(s->arena, (Place){s->source, start},
               "this is not a decimal number\nwrite digits with at most one point, no separators, "
               "and e for the exponent: 1500, 0.25, 1e-3");
    if ((isalpha((unsigned char)*word) || *word == '_' || (*word && !character_read(word).plain)) &&
        at_suffix(s))
        check_suffix(s, (Place){s->source, start});
    if (*rest && !comment && !(next && (isspace((unsigned char)next) || strchr(";,)]}#", next))))
        literal_refuse_unquoted(s, start);
}

bool literal_number(Scanner *s) {
    static const char digit[] = "0123456789";
    const Place place = scanner_place(s);
    Digits digits;
    digits.length = 0;
    const size_t sign = copy_from(s, &digits, "+-", 1),
                 whole = copy_from(s, &digits, digit, SIZE_MAX);
    const bool point = copy_from(s, &digits, ".", 1);
    if (whole + copy_from(s, &digits, digit, SIZE_MAX) == 0)
        literal_refuse_unquoted(s, place.offset);
    const bool exponent = copy_from(s, &digits, "eE", 1), integer = !point && !exponent;
    if (exponent && (copy_from(s, &digits, "+-", 1), copy_from(s, &digits, digit, SIZE_MAX)) == 0)
        literal_refuse_unquoted(s, place.offset);
    for (int i = 0; i < 2 && integer && *scanner_rest(s) == 'L'; i++)
        s->offset++;
    check_end_of_number(s, place.offset);

    if (integer && whole > 1 && digits.text[sign] == '0')
        refuse(s->arena, place, "%s starts with a zero\n%s", digits.text,
               place.offset > 0 && s->source->text[place.offset - 1] == ','
                   ? "if the comma before it is a decimal comma, use a decimal point: 0.01"
                   : "leave it out: some versions of libconfig would read the number as octal");
    errno = 0;
    const double value = strtod(digits.text, NULL);
    if (errno == ERANGE && (value == 0 || isinf(value)))
        refuse(s->arena, place,
               "%.*s: the number %.40s %s a double\nsizes from 1e-308 to 1e308 fit", s->key_length,
               s->key, digits.text, value == 0 ? "is too small for" : "overflows");
    scanner_mark(s, (Mark){.place = place});
    scanner_emit(s, digits.text);
    scanner_emit(s, integer ? ".0" : "");
    return integer;
}

typedef struct {
    Text text;
    size_t first;           // the offset of the first byte
    LIST(uint32_t) offsets; // of each byte, once they no longer just count up from there
} String;

static void note_offset(Scanner *s, String *string, size_t offset) {
    if (string->offsets.count == 0 && offset == string->first + string->text.count)
        return;
    while (string->offsets.count < string->text.count)
        PUSH(s->arena, string->offsets, (uint32_t)(string->first + string->offsets.count));
    PUSH(s->arena, string->offsets, (uint32_t)offset);
}

static void add_byte(Scanner *s, String *string, char byte, size_t width) {
    note_offset(s, string, s->offset);
    text_add_bytes(s->scratch, &string->text, &byte, 1);
    s->offset += width;
}

// The escapes of libconfig 1.5. An unknown one keeps its backslash.
static void add_escape(Scanner *s, String *string) {
    static const char letters[] = "nrtf\\\"", meanings[] = "\n\r\t\f\\\"";
    const char *text = scanner_rest(s), *letter = text[1] ? strchr(letters, text[1]) : NULL;
    if (letter) {
        add_byte(s, string, meanings[letter - letters], 2);
    } else if (tolower((unsigned char)text[1]) == 'x' && isxdigit((unsigned char)text[2]) &&
               isxdigit((unsigned char)text[3])) {
        char byte = (char)strtol((char[]){text[2], text[3], 0}, NULL, 16);
        if (!byte)
            refuse(s->arena, scanner_place(s), "a string cannot hold a NUL");
        add_byte(s, string, byte, 4);
    } else {
        add_byte(s, string, '\\', 1);
    }
}

// A string that lost its closing quote runs on to the opening quote of the next.
static bool ends_at_an_opening(const Scanner *s, size_t open) {
    const char *text = s->source->text;
    if (!memchr(text + open, '\n', s->offset - open) ||
        text[s->offset + scanner_peek(s).length] == ';')
        return false;
    size_t last = s->offset - 1;
    while (text[last] == ' ')
        last--;
    return strchr("=[", text[last]) ||
           isalnum((unsigned char)text[s->offset + scanner_peek(s).length]);
}

// Curly quotes inside a string that a straight one opened are part of it.
static void read_piece(Scanner *s, String *string) {
    const Place open = scanner_place(s);
    const bool curly = *scanner_rest(s) != '"';
    scanner_take(s);
    while (*scanner_rest(s) && *scanner_rest(s) != '"' &&
           !(curly && scanner_peek(s).plain == '"')) {
        if (*scanner_rest(s) == '\\')
            add_escape(s, string);
        else
            add_byte(s, string, *scanner_rest(s), 1);
    }
    if (!*scanner_rest(s) || ends_at_an_opening(s, open.offset))
        refuse(s->arena, open,
               "the string that starts here is never closed\nadd its closing quote (a straight "
               "one), or delete this one if it is stray");
}

const char *literal_read_string(Scanner *s, Mark *mark) {
    String string = {.first = s->offset + scanner_peek(s).length};
    *mark = (Mark){scanner_place(s), .contents = string.first};
    text_add(s->scratch, &string.text, "");
    size_t close, after;
    do {
        read_piece(s, &string);
        close = s->offset;
        scanner_take(s);
        after = s->offset;
        scanner_skip(s);
    } while (scanner_peek(s).plain == '"');
    s->offset = after;
    note_offset(s, &string, close);
    mark->offsets = string.offsets.items;
    return string.text.items;
}

void literal_string(Scanner *s) {
    Mark mark;
    const char *text = literal_read_string(s, &mark);
    scanner_mark(s, mark);
    scanner_emit(s, "\"");
    while (*text) {
        const size_t plain = strcspn(text, "\"\\\n");
        text_add_bytes(s->scratch, &s->out.text, text, plain);
        text += plain;
        if (*text) {
            scanner_emit(s, *text == '\n' ? "\\n" : *text == '"' ? "\\\"" : "\\\\");
            text++;
        }
    }
    scanner_emit(s, "\"");
}
