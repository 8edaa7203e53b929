#include "code/gradient.h"

#include "code/derivative.h"
#include "code/switch_graph.h"

#define PARALLEL 1e-9 // two ratios that agree so well are the same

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

    g->arena = arena;
    g->formulas = own;
    g->by_state = differentiate(&g->graph, own, count, &g->pattern, NOWHERE);
    g->by_time = differentiate_in_time(&g->graph, own, count);
    graph_seal(&g->graph, holds, count);
    arena_destroy(cone.arena);
    g->cone = cone_create(arena, &g->graph);
    g->values = NEW(arena, Rounded, g->graph.nodes.count);
    return g;
}

static Rounded read_node(Gradients *g, NodeId node, const GraphPoint *point) {
    if (node_operands(graph_at(&g->graph, node)) == 0)
        return rounded_node(&g->graph, node, point, g->values);
    rounded_evaluate(&g->graph, cone_of(&g->cone, &node, 1), point, g->values);
    return g->values[node];
}

Rounded gradients_read_g(Gradients *gradients, size_t index, GraphPoint point) {
    return read_node(gradients, gradients->formulas[index], &point);
}

void gradients_find_normal(Gradients *gradients, size_t index, GraphPoint point, Normal *normal) {
    const Pattern *pattern = &gradients->pattern;
    normal->drift = read_node(gradients, gradients->by_time[index], &point).value;
    normal->entries.count = 0;
    for (size_t e = pattern->row_start[index]; e < pattern->row_start[index + 1]; e++) {
        const double value = read_node(gradients, gradients->by_state[e], &point).value;
        if (value != 0)
            PUSH(gradients->arena, normal->entries, (NormalEntry){pattern->column[e], value});
    }
}

bool gradients_are_constant(const Gradients *gradients, size_t index) {
    const Pattern *pattern = &gradients->pattern;
    unsigned flags = graph_at(&gradients->graph, gradients->by_time[index])->flags;
    for (size_t e = pattern->row_start[index]; e < pattern->row_start[index + 1]; e++)
        flags |= graph_at(&gradients->graph, gradients->by_state[e])->flags;
    return !(flags & VARIES);
}

static bool agree(double a, double b) {
    return fabs(a - b) <= PARALLEL * fabs(a);
}

int normal_orientation(const Normal *a, const Normal *b) {
    const NormalEntry *p = a->entries.items, *q = b->entries.items;
    if (a->entries.count != b->entries.count || a->entries.count == 0)
        return 0;
    const double ratio = p->value / q->value;
    for (size_t e = 0; e < a->entries.count; e++)
        if (p[e].state != q[e].state || !agree(p[e].value, ratio * q[e].value))
            return 0;
    return agree(a->drift, ratio * b->drift) ? (int)sign_of(ratio) : 0;
}
