#include "code/gradient.h"

#include "code/derivative.h"
#include "code/switch_graph.h"

Gradients *gradients_create(Arena *arena, const Graph *graph, NodeList switches) {
    const size_t count = switches.count;
    Gradients *g = NEW(arena, Gradients, 1);
    Cone cone = cone_create(arena_child(arena), graph);
    NodeId *copies = NEW(cone.arena, NodeId, graph->nodes.count),
           *holds = NEW(cone.arena, NodeId, count), *own = NEW(arena, NodeId, count);
    graph_create(arena, &g->graph);
    cone_of(&cone, switches.items, count);
    cone_copy(&cone, &g->graph, copies);
    for (size_t i = 0; i < count; i++) {
        holds[i] = copies[switches.items[i]];
        own[i] = switch_formula(&g->graph, holds[i]);
    }

    g->formulas = own;
    g->by_state = differentiate(&g->graph, own, count, &g->pattern, NOWHERE);
    g->by_time = differentiate_in_time(&g->graph, own, count);
    graph_seal(&g->graph, holds, count);
    arena_destroy(cone.arena);
    g->cone = cone_create(arena, &g->graph);
    g->values = NEW(arena, Rounded, g->graph.nodes.count);
    return g;
}

Rounded gradients_read(Gradients *g, NodeId node, const GraphPoint *point) {
    if (node_operands(graph_at(&g->graph, node)) == 0)
        return rounded_node(&g->graph, node, point, g->values);
    rounded_evaluate(&g->graph, cone_of(&g->cone, &node, 1), point, g->values);
    return g->values[node];
}
