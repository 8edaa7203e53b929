// An algebraic rule does not say what it decides. This matches each with an unknown of its own.
#ifndef IMPORT_SBML_ALGEBRAIC_H
#define IMPORT_SBML_ALGEBRAIC_H

#include "import/sbml/quantity.h"

// Gives each rule to a quantity, as its `constraint`.
void algebraic_choose_unknowns(SbmlModel *model);

#endif
