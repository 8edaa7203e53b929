// Decides what each quantity becomes: a parameter, a helper, a state or an unknown.
#ifndef IMPORT_SBML_ROLES_H
#define IMPORT_SBML_ROLES_H

#include "import/sbml/quantity.h"

void roles_assign(SbmlModel *model);

#endif
