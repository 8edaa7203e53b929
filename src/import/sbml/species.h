// Species and their compartments: amounts, concentrations, and the equations that reactions give.
#ifndef IMPORT_SBML_SPECIES_H
#define IMPORT_SBML_SPECIES_H

#include "import/sbml/draft.h"
#include "import/sbml/quantity.h"

void compartments_declare(SbmlModel *model);
// After the compartments and parameters.
void species_declare(SbmlModel *model);
// For a species that no rule decides.
void species_write(SbmlModel *model, Draft *equations, Quantity *species);

#endif
