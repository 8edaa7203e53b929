// Solves algebraic rules on paper, where that is only a matter of moving terms across.
#ifndef IMPORT_SBML_ISOLATE_H
#define IMPORT_SBML_ISOLATE_H

#include "import/sbml/quantity.h"

// Each unknown that can be isolated gets a `definition` in place of its `constraint`.
void isolate_unknowns(SbmlModel *model);

#endif
