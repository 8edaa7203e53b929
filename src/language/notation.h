// Numbers, ranges and declarations as other tools write them, and what to write here instead.
// Both a config's own values and its formulas can hold these.
#ifndef LANGUAGE_NOTATION_H
#define LANGUAGE_NOTATION_H

#include "base/arena.h"

// A number with a word after it: 4.7k, 4k7, 10 ms, 1d-3, 2x.
typedef struct {
    const char *number, *suffix; // the suffix is empty if there is none
    const char *advice;          // NULL if the suffix means nothing but perhaps a factor
    bool is_si_prefix;
} Suffixed;

// `text` starts with the number.
Suffixed suffixed_read(Arena *arena, const char *text);
// Whether the suffix also stands in `source` as a name, so that a product was probably meant.
bool suffix_is_name_in(const Suffixed *suffixed, const Source *source);
// Refuses it with its advice, which it must have.
noreturn void refuse_suffix(Arena *arena, Place place, const Suffixed *suffixed);

// Refuses the range at `place`, such as 1:0.5:3 or 1..3, and gives the series that it means.
noreturn void refuse_range(Arena *arena, Place place);

// A hint for a line that starts with this word, if it is one such as XPPAUT's "par"; or NULL.
const char *declaration_hint(const char *word, size_t length);

#endif
