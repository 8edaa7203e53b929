// Gives each rule and initial assignment to the quantity that it sets.
#ifndef IMPORT_SBML_RULES_H
#define IMPORT_SBML_RULES_H

#include "import/sbml/quantity.h"

// One without a formula, which Level 3 Version 2 allows, sets nothing.
void rules_attach(SbmlModel *model);

#endif
