#include "code/hazards.h"

// The marks of a node, which pass from the roots to the leaves.
enum {
    IN_RATE = 1,
    IN_OTHER = 2,
    IS_FACTOR = 4,      // of a denominator in a rate
    IS_UNDER_BAR = 8,   // its absolute value is such a factor
    IS_RESTRICTED = 16, // it reaches such a denominator, or a function with a limited domain
};

static bool has_limited_domain(const Node *node) {
    const Function *function = &functions[node->function];
    return node->op == OP_SQRT || node->op == OP_SQRT_CUBED ||
           ((node->op == OP_CALL1 || node->op == OP_CALL2) &&
            (function->least < function->most || function->shape == SHAPE_POWER));
}

// The operand whose zero is a pole of this node, or 0.
static NodeId divisor_of(const Graph *graph, const Node *node) {
    if (node->op == OP_DIVIDE)
        return node->operand[1];
    if (node->op != OP_CALL2 || functions[node->function].shape != SHAPE_POWER)
        return 0;
    const Term exponent = graph_term(graph, node->operand[1]);
    return !exponent.node && exponent.number < 0 ? node->operand[0] : 0;
}

// A pole is found by a change of sign in its denominator. But x*x does not change sign at 0, so a
// product is split, and each factor is watched by itself.
static void note_factor(Graph *graph, NodeId id, uint8_t *marks, Hazards *hazards) {
    const Node *node = graph_at(graph, id);
    if (node->op == OP_MULTIPLY || node->op == OP_NEGATE) {
        for (int i = 0; i < node_operands(node); i++)
            marks[node->operand[i]] |= IS_FACTOR;
    } else if (node->op == OP_DIVIDE) {
        marks[node->operand[0]] |= IS_FACTOR;
    } else if (node->flags & SMOOTHLY) {
        if (graph_under_abs(graph, term_of(id)).node)
            marks[node->operand[2]] |= IS_UNDER_BAR;
        PUSH(graph->arena, hazards->denominators, id);
    }
}

static void visit(Graph *graph, NodeId id, uint8_t *marks, Hazards *hazards) {
    const Node node = *graph_at(graph, id);
    const NodeId divisor = divisor_of(graph, &node);
    if (marks[id] & IS_FACTOR)
        note_factor(graph, id, marks, hazards);
    if (marks[id] & IS_RESTRICTED && node.op == OP_STATE)
        PUSH(graph->arena, hazards->restricted, node.operand[0]);
    for (int i = 0; i < node_operands(&node); i++)
        marks[node.operand[i]] |=
            marks[id] &
            (node.op == OP_HOLD ? IN_RATE | IN_OTHER : IN_RATE | IN_OTHER | IS_RESTRICTED);

    if (has_limited_domain(&node))
        marks[node.operand[0]] |= IS_RESTRICTED;
    if (divisor && marks[id] & IN_RATE)
        marks[divisor] |= IS_RESTRICTED | IS_FACTOR;
    if (node.op == OP_CALL1 && functions[node.function].shape == SHAPE_TANGENT &&
        node.flags & SMOOTHLY && marks[id] & IN_RATE) {
        const NodeId cosine = graph_cosine(graph, term_of(node.operand[0])).node;
        PUSH(graph->arena, hazards->denominators, cosine);
    }
    hazards->may_need_limits |= divisor ? graph_at(graph, divisor)->op != OP_CONSTANT
                                        : node.op == OP_CALL1 && has_limited_domain(&node);
}

Hazards hazards_find(Graph *graph, const NodeId *rates, size_t count, const NodeId *others,
                     size_t other_count) {
    Hazards hazards = {0};
    const NodeId end = (NodeId)graph->nodes.count;
    uint8_t *marks = NEW(graph->arena, uint8_t, end);
    for (size_t i = 0; i < count; i++)
        marks[rates[i]] |= IN_RATE;
    for (size_t i = 0; i < other_count; i++)
        marks[others[i]] |= IN_OTHER;
    for (NodeId id = end; id-- > 1;)
        if (marks[id])
            visit(graph, id, marks, &hazards);
    // abs(v) has only a kink, but v/abs(v) and abs(v)/v jump as sign(v) does.
    for (size_t i = 0; i < graph->holds.count; i++) {
        Node *hold = &graph->nodes.items[graph->holds.items[i]];
        const Node *step = graph_at(graph, hold->operand[0]);
        if (step->op == OP_NEGATIVE && marks[step->operand[0]] & (IS_FACTOR | IS_UNDER_BAR))
            hold->flags |= JUMPS;
    }
    arena_release(marks);
    return hazards;
}
