// Reactions: their kinetic laws, local parameters and stoichiometry.
#ifndef IMPORT_SBML_REACTIONS_H
#define IMPORT_SBML_REACTIONS_H

#include "import/sbml/phrase.h"
#include "import/sbml/quantity.h"

// After the species.
void reactions_declare(SbmlModel *model);
// The sum of the reactions that change the species, each times its net stoichiometry.
Phrase reactions_net_rate(SbmlModel *model, const Quantity *species);

#endif
