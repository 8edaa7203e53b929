// Pieces of a formula in befint's language, joined with no more brackets than they need.
#ifndef IMPORT_SBML_PHRASE_H
#define IMPORT_SBML_PHRASE_H

#include "base/arena.h"

// From the loosest to the tightest. A leading minus binds as a product does.
typedef enum {
    BINDS_OR,
    BINDS_AND,
    BINDS_NOT,
    BINDS_COMPARISON,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_POWER,
    BINDS_ALL,
} Binding;

typedef struct {
    const char *text;
    Binding binding;
} Phrase;

Phrase phrase_number(Arena *arena, double number);
// Its text, as an operand that must bind at least so tightly.
const char *phrase_operand(Arena *arena, Phrase phrase, Binding least);
// These leave out a factor of 1, and make 0 of a product or quotient that starts with 0.
Phrase phrase_times(Arena *arena, Phrase a, Phrase b);
Phrase phrase_over(Arena *arena, Phrase a, Phrase b);

#endif
