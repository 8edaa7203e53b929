// Reads what libSBML holds into quantities: first all that has an id, then what sets it.
#ifndef IMPORT_SBML_DECLARE_H
#define IMPORT_SBML_DECLARE_H

#include "import/sbml/quantity.h"

void declare_model(SbmlModel *model);

#endif
