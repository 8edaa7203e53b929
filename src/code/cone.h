// The cone of influence of some roots: the nodes that they are computed from, each after its
// operands. It can be filled many times.
#ifndef CODE_CONE_H
#define CODE_CONE_H

#include "code/graph.h"

typedef LIST(NodeId) NodeList;

typedef struct {
    Arena *arena;
    const Graph *graph;
    NodeList nodes;
    NodeList unfinished;
    uint32_t *seen_in, filling; // by node: the number of the last filling that took it in
} Cone;

// It takes no memory until it is used.
static inline Cone cone_create(Arena *arena, const Graph *graph) {
    return (Cone){.arena = arena, .graph = graph, .filling = 1};
}

static inline void cone_clear(Cone *cone) {
    cone->nodes.count = 0;
    cone->filling++;
}

// Adds the root, and those of its nodes that are not yet there.
void cone_add(Cone *cone, NodeId root);
// Clears the cone and fills it.
NodeList cone_of(Cone *cone, const NodeId *roots, size_t count);
// A copy of the nodes, which outlasts the next filling.
NodeList cone_keep(const Cone *cone, Arena *arena);

// Copies the cone's nodes into another graph. `copies` is by node of the cone's graph: it receives
// each node's copy, and a node that has one already keeps it.
void cone_copy(const Cone *cone, Graph *to, NodeId *copies);

#endif
