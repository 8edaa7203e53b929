#include "base/unicode.h"

static const struct {
    uint32_t first, last;
    char plain;
} look_alikes[] = {
    {0x00A0, 0x00A0, ' '},  {0x2000, 0x200B, ' '},  {0x202F, 0x202F, ' '},  {0x2060, 0x2060, ' '},
    {0x3000, 0x3000, ' '},  {0xFEFF, 0xFEFF, ' '},  {0x2010, 0x2014, '-'},  {0x2212, 0x2212, '-'},
    {0x00B4, 0x00B4, '\''}, {0x02B9, 0x02B9, '\''}, {0x02BC, 0x02BC, '\''}, {0x2018, 0x2019, '\''},
    {0x2032, 0x2032, '\''}, {0x201C, 0x201F, '"'},  {0x00B7, 0x00B7, '*'},  {0x00D7, 0x00D7, '*'},
    {0x2217, 0x2217, '*'},  {0x22C5, 0x22C5, '*'},  {0x00F7, 0x00F7, '/'},  {0x2215, 0x2215, '/'},
};

static const char *const greek[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

Character character_read_wide(const char *text) {
    static const Character invalid = {REPLACEMENT_CHARACTER, 1, 0};
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return invalid;
    Character c = {.length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4};
    c.code = bytes[0] & (0x7FU >> c.length);
    for (size_t i = 1; i < c.length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return invalid;
        c.code = c.code << 6 | (bytes[i] & 0x3FU);
    }
    if (c.code < least[c.length] || c.code > 0x10FFFF || (c.code >= 0xD800 && c.code <= 0xDFFF))
        return invalid;
    for (size_t i = 0; i < COUNT_OF(look_alikes); i++)
        if (c.code >= look_alikes[i].first && c.code <= look_alikes[i].last)
            c.plain = look_alikes[i].plain;
    return c;
}

size_t character_write(uint32_t code, char *out) {
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(length == 1 ? code : (0xF00U >> length) | code);
    return length;
}

bool character_is_printable(uint32_t code) {
    bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    bool reorders_text = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return !control && !reorders_text && code != REPLACEMENT_CHARACTER;
}

static const char *greek_name(uint32_t code) {
    enum { CAPITAL_ALPHA = 0x391, SMALL_ALPHA = 0x3B1, MICRO_SIGN = 0xB5 };
    if (code - SMALL_ALPHA < COUNT_OF(greek))
        return greek[code - SMALL_ALPHA];
    if (code - CAPITAL_ALPHA < COUNT_OF(greek))
        return greek[code - CAPITAL_ALPHA];
    return code == MICRO_SIGN ? "mu" : NULL;
}

noreturn void refuse_character(Arena *arena, Place place) {
    const char *text = place.source->text + place.offset;
    Character c = character_read(text);
    int length = (int)c.length;
    if (greek_name(c.code))
        refuse(
            arena, place,
            "the Greek letter '%.*s' cannot be part of a name\nspell it out in ASCII letters: %s",
            length, text, greek_name(c.code));
    if (c.code == 0xB2 || c.code == 0xB3)
        refuse(arena, place, "a superscript is not a power\nwrite ^%u", c.code - 0xB0);
    if (!character_is_printable(c.code))
        refuse(arena, place, "unexpected invisible character U+%04X\ndelete it", c.code);
    if (c.code >= 128)
        refuse(arena, place,
               "unexpected character '%.*s' (U+%04X)\nnames and formulas are written in ASCII",
               length, text, c.code);
    refuse(arena, place, "unexpected character '%c'", *text);
}
