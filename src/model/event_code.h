// A model's events, from their rules to their programs. The functions are in the order of use.
#ifndef MODEL_EVENT_CODE_H
#define MODEL_EVENT_CODE_H

#include "model/model.h"

// Sets the model's `events`, `targets` and `conditions`.
void event_code_expand(Model *model, Expander *x, const ModelRequest *request);
// Refuses an event that sets a parameter which shapes the model. Call it once all is expanded.
void event_code_refuse_structural(const Model *model, const ModelRequest *request);

// What depends on parameters alone is computed in the prologue, which runs again whenever an event
// sets one. With a share of it for each event, a run would cost events times firings. So where
// there are many, this marks as varying the constants that nothing in `others` needs, and the
// programs of the events compute them when they run. Call it on a sealed graph.
void event_code_spare_prologue(Model *model, const Results *others, size_t count);
void event_code_compile(Model *model, Compiler *compiler);

#endif
