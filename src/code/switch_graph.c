#include "code/switch_graph.h"

#include "code/derivative.h"

// Degrees as a polynomial in the time and the states. The last stands for anything else too.
enum { CONSTANT, LINEAR, QUADRATIC, HIGHER };

// While every switch is held. `degrees` is by node.
static int degree_of(const Graph *graph, const Node *node, const uint8_t *degrees) {
    if (!(node->flags & SMOOTHLY))
        return CONSTANT;
    if (node_operands(node) == 0)
        return LINEAR;
    const NodeId *operand = node->operand + (node->op == OP_SELECT);
    const int a = degrees[operand[0]], b = node_operands(node) > 1 ? degrees[operand[1]] : CONSTANT;
    switch (node->op) {
    case OP_NEGATE:
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_SELECT: return a > b ? a : b;
    case OP_MULTIPLY: return a + b < HIGHER ? a + b : HIGHER;
    case OP_QUOTIENT:
    case OP_DIVIDE: return b == CONSTANT ? a : HIGHER;
    case OP_TABLE: return node_table(graph, node)->between == BETWEEN_CUBIC ? HIGHER : a;
    default: return HIGHER;
    }
}

// By switch, the g of a curved one or 0. The cone is left with their nodes.
static NodeId *choose(Cone *cone, NodeList holds, const bool *is_wanted, int highest_plain) {
    NodeId *g = NEW(cone->arena, NodeId, holds.count);
    uint8_t *degrees = NEW(cone->arena, uint8_t, cone->graph->nodes.count);
    for (size_t i = 0; i < holds.count; i++)
        if (is_wanted[i])
            cone_add(cone, g[i] = switch_formula(cone->graph, holds.items[i]));
    for (size_t j = 0; j < cone->nodes.count; j++) {
        const NodeId id = cone->nodes.items[j];
        degrees[id] = (uint8_t)degree_of(cone->graph, graph_at(cone->graph, id), degrees);
    }
    cone_clear(cone);
    for (size_t i = 0; i < holds.count; i++) {
        if (degrees[g[i]] > highest_plain)
            cone_add(cone, g[i]);
        else
            g[i] = 0;
    }
    return g;
}

// We want dg/dt along the solution, by the chain rule. So a state is written as s*t, where the new
// leaf s stands for its slope: differentiating by t then gives s. The product itself is never
// evaluated, since the user of the graph supplies that node's value.
static NodeId add_input(SwitchGraph *curved, const double *source, bool moves) {
    Graph *graph = &curved->graph;
    const Term leaf = graph_leaf(graph, OP_PARAMETER, curved->inputs.count),
               value = moves ? multiply(graph, leaf, graph_leaf(graph, OP_TIME, 0)) : leaf;
    PUSH(graph->arena, curved->inputs, (SwitchInput){source, value.node, moves ? leaf.node : 0});
    return value.node;
}

// NULL if the node is no input.
static const double *source_of(const Node *node, LeafValues leaves) {
    switch (node->op) {
    case OP_TIME: return leaves.time;
    case OP_STATE: return leaves.states + node->operand[0];
    case OP_PARAMETER: return leaves.parameters + node->operand[0];
    default: return NULL;
    }
}

// Returns, by node of the system's graph, its copy or 0.
static const NodeId *copy_cone(SwitchGraph *curved, const Cone *cone, LeafValues leaves) {
    NodeId *copies = NEW(cone->arena, NodeId, cone->graph->nodes.count);
    for (size_t j = 0; j < cone->nodes.count; j++) {
        const Node *node = graph_at(cone->graph, cone->nodes.items[j]);
        const double *source = source_of(node, leaves);
        if (source)
            copies[cone->nodes.items[j]] = add_input(curved, source, node->op != OP_PARAMETER);
    }
    curved->first_for_g = (NodeId)curved->graph.nodes.count;
    cone_copy(cone, &curved->graph, copies);
    curved->first_for_slope = (NodeId)curved->graph.nodes.count;
    return copies;
}

static SwitchGraph *create(Arena *arena, const Cone *cone, NodeId *g, NodeList switches,
                           LeafValues leaves) {
    const size_t count = switches.count;
    SwitchGraph *curved = NEW(arena, SwitchGraph, 1);
    graph_create(arena, &curved->graph);
    const NodeId *copies = copy_cone(curved, cone, leaves);
    // A switch that is left out has node 0, which nothing reads.
    NodeId *holds = NEW(cone->arena, NodeId, count);
    for (size_t i = 0; i < count; i++) {
        g[i] = copies[g[i]];
        holds[i] = copies[switches.items[i]];
    }
    const NodeId *slopes = differentiate_in_time(&curved->graph, g, count);
    graph_seal(&curved->graph, holds, count);
    curved->of_switch = NEW(arena, SwitchNodes, count);
    for (size_t i = 0; i < count; i++)
        if (g[i])
            curved->of_switch[i] = (SwitchNodes){g[i], slopes[i]};
    return curved;
}

SwitchGraph *switch_graph_create(Arena *arena, const Graph *graph, NodeList holds,
                                 const bool *is_wanted, int highest_plain, LeafValues leaves) {
    Cone cone = cone_create(arena_child(arena), graph);
    NodeId *g = choose(&cone, holds, is_wanted, highest_plain);
    SwitchGraph *curved = cone.nodes.count > 0 ? create(arena, &cone, g, holds, leaves) : NULL;
    arena_destroy(cone.arena);
    return curved;
}
