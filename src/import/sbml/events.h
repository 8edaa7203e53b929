// SBML's events as those of a config.
#ifndef IMPORT_SBML_EVENTS_H
#define IMPORT_SBML_EVENTS_H

#include "import/sbml/draft.h"
#include "import/sbml/quantity.h"

// Notes which quantities an event sets.
void events_mark_targets(SbmlModel *model);
// The items of the list.
Draft events_write(SbmlModel *model);

#endif
