// The exact Jacobian, taken on the graph.
#ifndef CODE_DERIVATIVE_H
#define CODE_DERIVATIVE_H

#include "code/graph.h"
#include "code/pattern.h"

// Returns the node of each entry of `pattern`, which it sets. Refuses at `place` if there would be
// too many.
NodeId *differentiate(Graph *graph, const NodeId *rates, size_t count, Pattern *pattern,
                      Place place);

// Each rate's partial derivative by t.
NodeId *differentiate_in_time(Graph *graph, const NodeId *rates, size_t count);

#endif
