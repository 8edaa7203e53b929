// From SBML's ids to names in a config. An id keeps its spelling wherever it can.
#ifndef IMPORT_SBML_NAMES_H
#define IMPORT_SBML_NAMES_H

#include "import/sbml/quantity.h"

// Asked once the roles are known.
void names_assign(SbmlModel *model);
// A name that nothing else has, as near to `wanted` as can be.
const char *name_invent(SbmlModel *model, const char *wanted);

#endif
