// The gradient of each switch's g, worked out in the middle of a run. They are copied into a graph
// of their own, since the model's is sealed and shared, and are interpreted from there. So a run
// that never asks for them pays nothing.
#ifndef CODE_GRADIENT_H
#define CODE_GRADIENT_H

#include "code/pattern.h"
#include "code/rounding.h"

typedef struct {
    Graph graph;
    const NodeId *formulas, *by_time; // by switch
    Pattern pattern;                  // a row for each switch, of the states that it depends on
    const NodeId *by_state;           // by entry of the pattern
    Cone cone;
    Rounded *values; // by node
} Gradients;

// `switches` are the HOLD nodes of `graph`, in the order of their modes.
Gradients *gradients_create(Arena *arena, const Graph *graph, NodeList switches);
// The value of one of the nodes above.
Rounded gradients_read(Gradients *gradients, NodeId node, const GraphPoint *point);

#endif
