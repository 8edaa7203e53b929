#include "code/reach.h"

Reach reach_of(Arena *arena, const Graph *graph, NodeId source, const NodeId *roots, size_t count) {
    Arena *scratch = arena_child(arena);
    bool *is_reached = NEW(scratch, bool, graph->nodes.count);
    is_reached[source] = true;
    for (NodeId id = source + 1; id < graph->nodes.count; id++)
        for (int i = 0; i < node_operands(graph_at(graph, id)); i++)
            is_reached[id] |= is_reached[graph_at(graph, id)->operand[i]];
    Reach reach = {0};
    for (uint32_t i = 0; i < count; i++)
        if (is_reached[roots[i]])
            PUSH(arena, reach, i);
    arena_destroy(scratch);
    return reach;
}
