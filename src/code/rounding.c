#include "code/rounding.h"

#define UNIT_ROUNDOFF (DBL_EPSILON / 2)
// The effect of an operand's error is found by a finite difference. One as narrow as that error
// would be all rounding, so it is made this many times wider.
#define DIFFERENCE_WIDTH 256

static Rounded exact(double value) {
    return (Rounded){value, 0, fabs(value)};
}

static Rounded rounded(double value, double inherited_error, double terms) {
    return (Rounded){value, inherited_error + UNIT_ROUNDOFF * fabs(value), terms};
}

static Rounded input(const GraphPoint *point, double value) {
    return point->is_exact ? exact(value) : rounded(value, 0, fabs(value));
}

// How far the value moves when the operands move by their errors. If a move up leaves the
// function's domain, a move down is tried.
static double propagated_error(const Node *node, double value, double a, double b, double a_error,
                               double b_error) {
    for (int side = 1; a_error + b_error > 0 && side >= -1; side -= 2) {
        const double width = side * DIFFERENCE_WIDTH;
        const double moved = op_value(node->op, &functions[node->function], a + width * a_error,
                                      b + width * b_error, 0);
        if (isfinite(moved))
            return fabs(moved - value) / DIFFERENCE_WIDTH;
    }
    return 0;
}

static Rounded operation(const Graph *graph, const Node *node, const Rounded *values) {
    const Rounded a = values[node->operand[0]], b = values[node->operand[1]],
                  c = values[node->operand[2]];
    const Table *table = node_table(graph, node);
    const double value =
        op_value_with(node->op, &functions[node->function], table, a.value, b.value, c.value);
    switch (node->op) {
    case OP_NEGATE: return (Rounded){value, a.error, a.terms};
    case OP_ADD:
    case OP_SUBTRACT: return rounded(value, a.error + b.error, a.terms + b.terms);
    case OP_MULTIPLY:
        return rounded(value, a.error * fabs(b.value) + b.error * fabs(a.value), a.terms * b.terms);
    case OP_DIVIDE:
        return rounded(value, (a.error + b.error * fabs(value)) / fabs(b.value),
                       graph_at(graph, node->operand[1])->flags & VARIES ? fabs(value)
                                                                         : a.terms / fabs(b.value));
    case OP_SQRT:
    case OP_SQRT_CUBED:
    case OP_CALL1:
        return rounded(value, propagated_error(node, value, a.value, 0, a.error, 0), fabs(value));
    case OP_CALL2:
        return rounded(value,
                       propagated_error(node, value, a.value, b.value, a.error, 0) +
                           propagated_error(node, value, a.value, b.value, 0, b.error),
                       fabs(value));
    case OP_TABLE:
        return rounded(value, a.error * fabs(table_slope(table, a.value, b.value)), fabs(value));
    case OP_SELECT: return isnan(a.value) ? a : a.value != 0 ? b : c;
    default: return exact(value);
    }
}

Rounded rounded_node(const Graph *graph, NodeId id, const GraphPoint *point,
                     const Rounded *values) {
    const Node *node = graph_at(graph, id);
    switch (node->op) {
    case OP_CONSTANT: return exact(node_constant(node));
    case OP_PARAMETER: return exact(point->parameters[node->operand[0]]);
    case OP_TIME: return input(point, point->time);
    case OP_STATE: return input(point, point->states[node->operand[0]]);
    case OP_HOLD:
        return exact(op_value(OP_HOLD, NULL, values[node->operand[0]].value,
                              node_mode(node, point->modes), 0));
    default: return operation(graph, node, values);
    }
}

void rounded_evaluate(const Graph *graph, NodeList nodes, const GraphPoint *point,
                      Rounded *values) {
    for (size_t i = 0; i < nodes.count; i++)
        values[nodes.items[i]] = rounded_node(graph, nodes.items[i], point, values);
}

// The operand from which a node got its NaN or infinity, or 0 if the node made that itself.
static NodeId faulty_operand(const Node *node, const Rounded *values) {
    if (node->op == OP_SELECT && isfinite(values[node->operand[0]].value))
        return node->operand[values[node->operand[0]].value != 0 ? 1 : 2];
    for (int i = 0; i < node_operands(node); i++)
        if (!isfinite(values[node->operand[i]].value))
            return node->operand[i];
    return 0;
}

NodeId rounded_fault(const Graph *graph, NodeId root, const Rounded *values) {
    for (NodeId next; (next = faulty_operand(graph_at(graph, root), values));)
        root = next;
    return root;
}
