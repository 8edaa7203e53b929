// The exact Jacobian, taken on the graph.
#ifndef MODEL_DERIVATIVE_H
#define MODEL_DERIVATIVE_H

#include "model/graph.h"
#include "solver/system.h"

// Returns the node of each entry of `pattern`, which it sets. Refuses at `place` if there would be
// too many.
NodeId *differentiate(Graph *graph, const NodeId *rates, size_t count, Pattern *pattern,
                      Place place);

#endif
