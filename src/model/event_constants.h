// What depends on parameters alone is computed in the prologue, which runs again whenever an event
// sets one. With a share of it for each event, a run would cost events times firings.
#ifndef MODEL_EVENT_CONSTANTS_H
#define MODEL_EVENT_CONSTANTS_H

#include "code/compiler.h"

// Marks as varying the constants that nothing in `others` needs, so that the programs of the
// events compute them when they run. Call it on a finished graph.
void event_constants_release(Graph *graph, const Results *others, size_t count);

#endif
