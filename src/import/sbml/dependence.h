// What a value depends on, through any number of rules, kinetic laws and functions.
#ifndef IMPORT_SBML_DEPENDENCE_H
#define IMPORT_SBML_DEPENDENCE_H

#include "import/sbml/quantity.h"

enum {
    VARIES = 1,          // in the course of a run
    NEEDS_STATE = 2,     // at the start, so that parameters alone do not give it
    NEEDS_UNKNOWN = 4,   // at the start, where an algebraic rule has yet to be solved
    MAY_BE_INFINITE = 8, // or NaN, which no parameter can be
};

// Asked only once the unknowns of the algebraic rules are chosen.
unsigned traits_of(SbmlModel *model, Quantity *quantity);

// All that `math` reads, each once. What it names itself comes first; `named` says how many.
Quantities inputs_of(SbmlModel *model, const Math *math, size_t *named);

#endif
