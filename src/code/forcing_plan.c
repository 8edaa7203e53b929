#include "code/forcing_plan.h"

// How a node depends on time.
typedef struct {
    float degree;   // as a polynomial in time, or in other functions of it; 0 if it does not move
    bool is_linear; // in time, with a slope that no state changes
    bool is_suspect, contains_suspect;
} Motion;

static bool is_suspect_call(const Graph *graph, const Node *node) {
    const Function *function = &functions[node->function];
    if (function->shape == SHAPE_POWER) {
        const Term exponent = graph_term(graph, node->operand[1]);
        return exponent.node || exponent.number < 0 || exponent.number > HARMLESS_DEGREE;
    }
    return function->shape != SHAPE_GENTLE && function->shape != SHAPE_HYPOT;
}

static bool is_fixed(const Graph *graph, NodeId id) {
    return !(graph_at(graph, id)->flags & SMOOTHLY);
}

static Motion motion_of(const Graph *graph, const Node *node, const Motion *motion) {
    const NodeId *operand = node->operand + (node->op == OP_SELECT);
    const Motion a = motion[operand[0]],
                 b = node_operands(node) > 1 ? motion[operand[1]] : (Motion){0};
    Motion m = {.degree = fmaxf(a.degree, b.degree),
                .contains_suspect = a.contains_suspect || b.contains_suspect};
    if (m.degree == 0 || node->op >= OP_NEGATIVE)
        return (Motion){0};
    switch (node->op) {
    case OP_NEGATE:
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_SELECT:
        m.is_linear = (a.is_linear || a.degree == 0) && (b.is_linear || b.degree == 0);
        break;
    case OP_MULTIPLY:
        m.degree = a.degree + b.degree;
        m.is_linear = (a.is_linear && is_fixed(graph, operand[1])) ||
                      (b.is_linear && is_fixed(graph, operand[0]));
        m.is_suspect = m.degree > HARMLESS_DEGREE && a.degree > 0 && b.degree > 0;
        break;
    case OP_DIVIDE:
        m.is_linear = a.is_linear && is_fixed(graph, operand[1]);
        m.is_suspect = b.degree > 0;
        break;
    case OP_CALL1:
    case OP_CALL2:
        m.degree = 1;
        m.is_suspect = is_suspect_call(graph, node);
        break;
    default: break;
    }
    m.contains_suspect |= m.is_suspect;
    return m;
}

static bool is_uniform(const Node *node, const Motion *motion) {
    const Shape shape = functions[node->function].shape;
    return node->op == OP_CALL1 && motion[node->operand[0]].is_linear &&
           (shape == SHAPE_SINE || shape == SHAPE_COSINE || shape == SHAPE_EXPONENTIAL);
}

static bool is_clock(const Graph *graph, const NodeId *rates, size_t state) {
    const NodeId rate = rates[state];
    return is_fixed(graph, rate) && !is_number(graph_term(graph, rate), 0);
}

static Motion *find_motions(Arena *scratch, const Graph *graph, const NodeId *rates, bool strict) {
    Motion *motion = NEW(scratch, Motion, graph->nodes.count);
    for (NodeId id = 1; id < graph->nodes.count; id++) {
        const Node *node = graph_at(graph, id);
        if (node->op == OP_TIME ||
            (node->op == OP_STATE && is_clock(graph, rates, node->operand[0])))
            motion[id] = (Motion){.degree = 1, .is_linear = true};
        else if (node->op == OP_STATE)
            motion[id].degree = strict;
        else if (node_operands(node) > 0)
            motion[id] = motion_of(graph, node, motion);
    }
    return motion;
}

static void gather_suspects(Arena *arena, ForcingPlan *plan, Cone *cone, const Motion *motion) {
    const Graph *graph = cone->graph;
    plan->is_uniform = true;
    cone_clear(cone);
    for (size_t i = 0; i < plan->for_rates.count; i++) {
        const NodeId id = plan->for_rates.items[i];
        const Node *node = graph_at(graph, id);
        if (node->op == OP_STATE && motion[id].degree > 0)
            PUSH(arena, plan->moving, node->operand[0]);
        if (!motion[id].is_suspect)
            continue;
        PUSH(arena, plan->suspects, id);
        plan->is_uniform &= is_uniform(node, motion);
        cone_add(cone, id);
    }
    plan->for_suspects = cone_keep(cone, arena);
    for (size_t i = 0; i < cone->nodes.count; i++)
        plan->reads_frozen |= graph_at(graph, cone->nodes.items[i])->op == OP_STATE &&
                              motion[cone->nodes.items[i]].degree == 0;
}

static bool anything_moves(const Graph *graph, const NodeId *rates, size_t size) {
    bool moves = false;
    for (size_t i = 0; i < size; i++)
        moves |= graph_at(graph, rates[i])->flags & ON_TIME || is_clock(graph, rates, i);
    return moves;
}

const ForcingPlan *forcing_plan(Arena *arena, const Graph *graph, const NodeId *rates, size_t size,
                                const NodeId *roots, size_t root_count, bool strict) {
    ForcingPlan *plan = NEW(arena, ForcingPlan, 1);
    if (!strict && roots == rates && !anything_moves(graph, rates, size))
        return plan;
    Cone cone = cone_create(arena_child(arena), graph);
    const Motion *motion = find_motions(cone.arena, graph, rates, strict);
    for (uint32_t i = 0; i < root_count; i++) {
        if (motion[roots[i]].contains_suspect) {
            PUSH(arena, plan->forced, i);
            cone_add(&cone, roots[i]);
        }
    }
    plan->for_rates = cone_keep(&cone, arena);
    gather_suspects(arena, plan, &cone, motion);
    arena_destroy(cone.arena);
    return plan;
}
