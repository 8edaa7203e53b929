#include "code/gradient.h"

#include "code/derivative.h"

Gradients *gradients_create(Arena *arena, const Graph *graph, const NodeId *formulas, size_t count,
                            const NodeId *switches, size_t switch_count) {
    Gradients *g = NEW(arena, Gradients, 1);
    Cone cone = cone_create(arena_child(arena), graph);
    NodeId *copies = NEW(cone.arena, NodeId, graph->nodes.count),
           *holds = NEW(cone.arena, NodeId, switch_count), *own = NEW(arena, NodeId, count);
    graph_create(arena, &g->graph);
    cone_of(&cone, formulas, count);
    cone_copy(&cone, &g->graph, copies);
    for (size_t i = 0; i < count; i++)
        own[i] = copies[formulas[i]];
    // A switch that no formula holds has node 0, which nothing reads.
    for (size_t i = 0; i < switch_count; i++)
        holds[i] = copies[switches[i]];

    g->formulas = own;
    g->by_state = differentiate(&g->graph, own, count, &g->pattern, NOWHERE);
    g->by_time = differentiate_in_time(&g->graph, own, count);
    graph_seal(&g->graph, holds, switch_count);
    arena_destroy(cone.arena);
    g->cone = cone_create(arena, &g->graph);
    g->values = NEW(arena, Rounded, g->graph.nodes.count);
    return g;
}

Rounded gradients_read(Gradients *g, NodeId node, const GraphPoint *point) {
    rounded_evaluate(&g->graph, cone_of(&g->cone, &node, 1), point, g->values);
    return g->values[node];
}
