#include "code/reach.h"

static Reach marked_among(Arena *arena, const bool *is_marked, const NodeId *nodes, size_t count) {
    Reach reach = {0};
    for (uint32_t i = 0; i < count; i++)
        if (is_marked[nodes[i]])
            PUSH(arena, reach, i);
    return reach;
}

SwitchReach switch_reach(Arena *arena, const Graph *graph, NodeList switches, size_t index,
                         const NodeId *rates, size_t rate_count) {
    Arena *scratch = arena_child(arena);
    const NodeId source = switches.items[index];
    bool *is_reached = NEW(scratch, bool, graph->nodes.count);
    is_reached[source] = true;
    for (NodeId id = source + 1; id < graph->nodes.count; id++)
        for (int i = 0; i < node_operands(graph_at(graph, id)); i++)
            is_reached[id] |= is_reached[graph_at(graph, id)->operand[i]];
    SwitchReach reach = {true, .rates = marked_among(arena, is_reached, rates, rate_count)};
    is_reached[source] = false;
    reach.switches = marked_among(arena, is_reached, switches.items, switches.count);
    arena_destroy(scratch);
    return reach;
}
