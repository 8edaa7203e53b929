// The config's equations: functions, reactions, species and rules, each under a heading.
#ifndef IMPORT_SBML_EQUATIONS_H
#define IMPORT_SBML_EQUATIONS_H

#include "import/sbml/draft.h"
#include "import/sbml/quantity.h"

Draft equations_write(SbmlModel *model);
// Adds the functions that befint lacks, once all formulas are written.
void equations_add_divisions(const SbmlModel *model, Draft *equations);

#endif
