#include "import/sbml/phrase.h"

#include "io/number.h"

#include <math.h>
#include <string.h>

Phrase phrase_number(Arena *arena, double number) {
    if (isnan(number))
        return (Phrase){"0/0", BINDS_PRODUCT};
    if (isinf(number))
        return (Phrase){number > 0 ? "1/0" : "-1/0", BINDS_PRODUCT};
    return (Phrase){arena_format(arena, "%s", NUMBER_TEXT(number)),
                    signbit(number) ? BINDS_PRODUCT : BINDS_ALL};
}

const char *phrase_operand(Arena *arena, Phrase phrase, Binding least) {
    return phrase.binding < least ? arena_format(arena, "(%s)", phrase.text) : phrase.text;
}

static bool is(Phrase phrase, const char *text) {
    return strcmp(phrase.text, text) == 0;
}

Phrase phrase_times(Arena *arena, Phrase a, Phrase b) {
    if (is(a, "0") || is(b, "1"))
        return a;
    if (is(a, "1"))
        return b;
    return (Phrase){
        arena_format(arena, "%s*%s", phrase_operand(arena, a, BINDS_PRODUCT),
                     phrase_operand(arena, b, b.text[0] == '-' ? BINDS_POWER : BINDS_PRODUCT)),
        BINDS_PRODUCT};
}

Phrase phrase_over(Arena *arena, Phrase a, Phrase b) {
    if (is(a, "0") || is(b, "1"))
        return a;
    return (Phrase){arena_format(arena, "%s/%s", phrase_operand(arena, a, BINDS_PRODUCT),
                                 phrase_operand(arena, b, BINDS_POWER)),
                    BINDS_PRODUCT};
}
