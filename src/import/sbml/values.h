// The values at the start: the config's parameters and initial values.
#ifndef IMPORT_SBML_VALUES_H
#define IMPORT_SBML_VALUES_H

#include "import/sbml/draft.h"
#include "import/sbml/phrase.h"
#include "import/sbml/quantity.h"

// That of its id; under ROLE_AMOUNT, that which the file gives. The text is NULL if the model gives
// none.
Phrase starting_value(SbmlModel *model, Quantity *quantity);

// The members of each group. Both note what is needed and unset, so the parameters come after all
// that could use one.
Draft initial_write(SbmlModel *model);
Draft parameters_write(SbmlModel *model);

#endif
