// Chooses the step functions that the solver must watch, and says what each one feeds.
#ifndef MODEL_SWITCH_LIST_H
#define MODEL_SWITCH_LIST_H

#include "model/model.h"

// Sets the model's `holds` and `switches`. Returns the results of the switching program.
Results switch_list_make(Model *model, const ModelRequest *request);

#endif
