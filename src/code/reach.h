// Which formulas a node can affect.
#ifndef CODE_REACH_H
#define CODE_REACH_H

#include "code/graph.h"

typedef LIST(uint32_t) Reach;

// The places in `roots` of those that are computed from `source`. It takes one pass over the graph.
Reach reach_of(Arena *arena, const Graph *graph, NodeId source, const NodeId *roots, size_t count);

#endif
