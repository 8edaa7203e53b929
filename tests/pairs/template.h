// The text of a config, with marks in it that are filled in later.
#ifndef TESTS_PAIRS_TEMPLATE_H
#define TESTS_PAIRS_TEMPLATE_H

#include "support/support.h"

#define ADD(text, ...) text_add(arena, &(text), FORMAT(__VA_ARGS__))

static inline const char *text_of(Text text) {
    return text.items ? text.items : "";
}

const char *replaced(const char *text, char mark, const char *by);
// Replaces each {low:high} with a random number. C leaves the order of a call's arguments open, so
// drawing them in arguments would give other models under another compiler.
const char *draw_numbers(const char *text);
// Replaces each $a$b$ with a, or if `plain` with b.
const char *one_version(const char *text, bool plain);

#endif
