// The formulas of Level 1, which are text.
#ifndef IMPORT_SBML_INFIX_H
#define IMPORT_SBML_INFIX_H

#include "import/sbml/quantity.h"

// libSBML's own reading would take a species named Pi for the number, and likewise inf or true.
// Here what the model has declared comes first.
Math infix_parse(SbmlModel *model, const char *formula, Place place, const Quantity *scope);

#endif
