#include "language/notation.h"

#include "base/grid.h"
#include "base/unicode.h"
#include "language/lexer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// As a person would write it: 4700, 0.25, 1e-4. Fifteen digits hide the rounding of a product.
static const char *short_number(Arena *arena, double x) {
    if (x == 0 || !isfinite(x) || (fabs(x) >= 1e-3 && fabs(x) < 1e6))
        return arena_format(arena, "%.15g", x);
    char *mantissa = arena_format(arena, "%.14e", x), *exponent = strchr(mantissa, 'e');
    *exponent++ = '\0';
    return arena_format(arena, "%.15ge%ld", strtod(mantissa, NULL), strtol(exponent, NULL, 10));
}

typedef struct {
    const char *symbol, *name;
    double factor;
} Prefix;

// Those of the SI, and SPICE's, which ignores letter case.
static const Prefix prefixes[] = {
    {"meg", "mega", 1e6},  {"Meg", "mega", 1e6},      {"MEG", "mega", 1e6},
    {"f", "femto", 1e-15}, {"p", "pico", 1e-12},      {"P", "pico", 1e-12},
    {"n", "nano", 1e-9},   {"N", "nano", 1e-9},       {"u", "micro", 1e-6},
    {"U", "micro", 1e-6},  {"\u00b5", "micro", 1e-6}, {"\u03bc", "micro", 1e-6},
    {"m", "milli", 1e-3},  {"k", "kilo", 1e3},        {"K", "kilo", 1e3},
    {"M", "mega", 1e6},    {"G", "giga", 1e9},        {"T", "tera", 1e12}};

static bool is_unit(const char *text) {
    static const char *const units[] = {"s", "sec", "min", "h", "Hz",  "m",   "g",      "L",
                                        "l", "mol", "M",   "N", "Pa",  "J",   "W",      "V",
                                        "A", "F",   "H",   "S", "ohm", "Ohm", "\u03a9", "\u2126"};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strcmp(text, units[i]) == 0)
            return true;
    return false;
}

// NULL unless `rest`, which follows the prefix, is nothing, a unit, or the 7 of 4k7.
static const char *prefix_advice(Arena *arena, const char *number, const Prefix *prefix,
                                 const char *rest) {
    if (*rest && !rest[strspn(rest, "0123456789")] && !strpbrk(number, ".eE"))
        number = arena_format(arena, "%s.%s", number, rest);
    else if (*rest && !is_unit(rest))
        return NULL;
    const double value = strtod(number, NULL);
    const char *scaled = short_number(arena, value * prefix->factor);
    if (is_unit(rest))
        return arena_format(arena, "write %s if the model counts in %s, or %s if in %s%s", scaled,
                            rest, number, prefix->symbol, rest);
    if (strcmp(prefix->symbol, "M") == 0)
        return arena_format(arena, "write %s if M means mega, or %s for SPICE's milli", scaled,
                            short_number(arena, value / 1000));
    return arena_format(arena, "write %s if %s means %s", scaled, prefix->symbol, prefix->name);
}

// Letters and digits of any alphabet.
static size_t suffix_length(const char *text) {
    size_t length = 0;
    for (;;) {
        const Character c = character_read(text + length);
        if (c.code < 128 ? !isalnum(c.plain) && c.plain != '_' : c.plain != 0)
            return length;
        length += c.length;
    }
}

static bool starts_exponent(const char *text) {
    return isdigit((unsigned char)text[*text == '+' || *text == '-']);
}

Suffixed suffixed_read(Arena *arena, const char *text) {
    char *end;
    (void)strtod(text, &end);
    const char *after = end + strspn(end, " ");
    const char *number = arena_text(arena, text, (size_t)(end - text)),
               *suffix = arena_text(arena, after, end > text ? suffix_length(after) : 0);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        const size_t length = strlen(prefixes[i].symbol);
        const char *advice = strncmp(suffix, prefixes[i].symbol, length) == 0
                                 ? prefix_advice(arena, number, &prefixes[i], suffix + length)
                                 : NULL;
        if (advice)
            return (Suffixed){number, suffix, advice, .is_si_prefix = !suffix[length]};
    }
    const char *advice = NULL;
    if (is_unit(suffix))
        advice = "leave the unit out: numbers are in the units that the model counts in";
    else if (tolower((unsigned char)*suffix) == 'd' && starts_exponent(after + 1))
        advice = "the exponent is written with e, as in 1e-3";
    else if (*suffix == '_')
        advice = "write the digits without separators";
    else if (strcmp(suffix, "i") == 0 || strcmp(suffix, "j") == 0)
        advice = "there are no complex numbers: write the real and imaginary parts apart";
    return (Suffixed){number, suffix, advice, false};
}

bool suffix_is_name_in(const Suffixed *suffixed, const Source *source) {
    const size_t wanted = name_length(suffixed->suffix);
    for (const char *text = source->text; wanted > 0 && *text;) {
        const size_t length = suffix_length(text);
        if (length == wanted && strncmp(text, suffixed->suffix, length) == 0)
            return true;
        text += length > 0     ? length
                : *text == '#' ? strcspn(text, "\n")
                               : character_read(text).length;
        // A word that follows a number is its suffix, even after a space.
        if (length > 0 && isdigit((unsigned char)text[-(ptrdiff_t)length]) && *text == ' ')
            text += 1 + suffix_length(text + 1);
    }
    return false;
}

noreturn void refuse_suffix(Arena *arena, Place place, const Suffixed *suffixed) {
    refuse(arena, place, "the number %.40s cannot have the suffix '%.40s'\n%s", suffixed->number,
           suffixed->suffix, suffixed->advice);
}

enum { MOST_PARTS = 3 };

// Reads numbers with ':' or '..' between them. Returns how many, or 0 if there is anything else.
static int read_range(Arena *arena, const char *text, double parts[MOST_PARTS]) {
    char *rest = arena_text(arena, text, strcspn(text, ",;)]}#\n"));
    // strtod would take the first dot of 1..3 for a decimal point.
    for (char *dots; (dots = strstr(rest, ".."));) {
        memset(dots, ' ', strspn(dots, "."));
        *dots = ':';
    }
    for (int count = 0; count < MOST_PARTS; rest++) {
        const char *start = rest;
        parts[count++] = strtod(start, &rest);
        if (rest == start)
            return 0;
        rest += strspn(rest, " ");
        if (*rest != ':')
            return *rest ? 0 : count;
    }
    return 0;
}

// The arguments of linspace. As in MATLAB, a range ends at the last step that does not pass its
// end.
static const char *linspace_arguments(Arena *arena, const char *range) {
    // Of a step: 0.3/0.1 falls just short of 3.
    static const double slack = 1e-9;
    double parts[MOST_PARTS];
    const int count = read_range(arena, range, parts);
    if (count < 2)
        return "FIRST, LAST, COUNT";
    const double first = parts[0], last = parts[count - 1], step = count == 3 ? parts[1] : 1;
    const double steps = floor((last - first) / step + slack);
    // Whoever writes 0.1..10 means the ends, and no step of 1.
    if (count == 2 && (steps < 1 || fabs(last - first - steps) > slack))
        return arena_format(arena, "%s, %s, COUNT", short_number(arena, first),
                            short_number(arena, last));
    if (!(steps >= 1 && isfinite(steps)))
        return "FIRST, LAST, COUNT";
    const Grid grid = grid_create(first, step);
    return arena_format(arena, "%s, %s, %.15g", short_number(arena, first),
                        short_number(arena, grid_at(&grid, steps)), steps + 1);
}

noreturn void refuse_range(Arena *arena, Place place) {
    // A shell needs quotes around the brackets, and a file around the whole formula.
    const char quote = place_locate(place).name ? '"' : '\'';
    refuse(
        arena, place,
        "evenly spaced values are written with linspace, not as a range\nwrite %clinspace(%s)%c, "
        "which serves as an axis of 'befint sweep' or as a list of times",
        quote, linspace_arguments(arena, place.source->text + place.offset), quote);
}

const char *declaration_hint(const char *word, size_t length) {
    static const char parameters[] =
        "parameters have a group of their own: parameters = { a = 1; b = 2; };",
                      function[] = "a function is one of the equations, and reads f(x) = ...";
    static const char *const hints[][2] = {
        {"par", parameters},
        {"param", parameters},
        {"number", parameters},
        {"init", "starting values have a group of their own: initial = { x = 1; y = 0; };"},
        {"aux",
         "a helper is one of the equations, and reads name = ...; output.columns can show it"},
        {"global",
         "events have a list of their own: events = ( { when = \"x > 1\"; set = \"x = 0\"; } );"},
        {"done", "nothing marks the end: leave it out"},
        {"def", function},
        {"function", function}};
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (strlen(hints[i][0]) == length && strncasecmp(hints[i][0], word, length) == 0)
            return hints[i][1];
    return NULL;
}
