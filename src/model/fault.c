#include "model/fault.h"

#include <stdio.h>

static double node_value(const Node *node, const double *values, const double *parameters, double t,
                         const double *y) {
    switch (node->op) {
    case OP_CONSTANT: return node_constant(node);
    case OP_TIME: return t;
    case OP_STATE: return y[node->operand[0]];
    case OP_PARAMETER: return parameters[node->operand[0]];
    case OP_HOLD: return values[node->operand[0]];
    default:
        return op_value(node->op, &functions[node->function], values[node->operand[0]],
                        values[node->operand[1]], values[node->operand[2]]);
    }
}

// The operand that brought the fault in, or 0 if the node made it.
static NodeId carrier(const Node *node, const double *values) {
    if (node->op == OP_SELECT && isfinite(values[node->operand[0]]))
        return node->operand[values[node->operand[0]] != 0 ? 1 : 2];
    for (int i = 0; i < node_operands(node); i++)
        if (!isfinite(values[node->operand[i]]))
            return node->operand[i];
    return 0;
}

static void describe(const Node *node, const double *values, double value, Fault *fault) {
    const bool is_root = node->op == OP_SQRT || node->op == OP_SQRT_CUBED;
    const char *result = isnan(value) ? "NaN" : "infinite",
               *name = is_root ? "sqrt" : functions[node->function].name;
    char *text = fault->description;
    const size_t size = sizeof fault->description;
    if (node->op >= OP_CONSTANT) {
        snprintf(text, size, "a %s here is %s", node->op == OP_STATE ? "state" : "constant",
                 result);
        fault->overflow = node->op == OP_STATE;
        return;
    }
    const double a = values[node->operand[0]], b = values[node->operand[1]];
    if (is_root || node->op == OP_CALL1)
        snprintf(text, size, "%s(%g) is %s", name, a, result);
    else if (node->op == OP_CALL2)
        snprintf(text, size, "%s(%g, %g) is %s", name, a, b, result);
    else
        snprintf(text, size, "%g %c %g is %s", a,
                 node->op <= OP_MULTIPLY ? "+-*"[node->op - OP_ADD] : '/', b, result);
    fault->overflow = isinf(value) && fabs(a) > 1 && (node_operands(node) == 1 || b != 0);
}

bool fault_find(Arena *arena, const Model *model, const NodeId *roots, size_t count,
                const double *parameters, double t, const double *y, Fault *fault) {
    const Graph *graph = &model->graph;
    double *values = NEW(arena, double, graph->nodes.count);
    for (NodeId id = 1; id < graph->nodes.count; id++)
        values[id] = node_value(graph_at(graph, id), values, parameters, t, y);

    NodeId id = 0;
    for (size_t i = 0; i < count && !id; i++)
        id = isfinite(values[roots[i]]) ? 0 : roots[i];
    for (NodeId next = id; next; next = carrier(graph_at(graph, id), values))
        id = next;
    if (id) {
        fault->place = model_origin(model, id)->place;
        describe(graph_at(graph, id), values, values[id], fault);
    }
    arena_release(values);
    return id;
}
