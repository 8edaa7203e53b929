#include "model/fault.h"

#include "code/rounding.h"

#include <stdio.h>

static void describe(const Node *node, const Rounded *values, double value, Fault *fault) {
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
    const double a = values[node->operand[0]].value, b = values[node->operand[1]].value;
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
    Arena *scratch = arena_child(arena);
    Cone cone = cone_create(scratch, graph);
    Rounded *values = NEW(scratch, Rounded, graph->nodes.count);
    rounded_evaluate(graph, cone_of(&cone, roots, count),
                     &(GraphPoint){t, y, .parameters = parameters}, values);

    size_t i = 0;
    while (i < count && isfinite(values[roots[i]].value))
        i++;
    if (i < count) {
        const NodeId id = rounded_fault(graph, roots[i], values);
        fault->place = model_origin(model, id)->place;
        const Node *node = graph_at(graph, id);
        fault->table = node_table(graph, node);
        if (fault->table)
            table_describe_outside(fault->table, values[node->operand[0]].value, fault->description,
                                   sizeof fault->description);
        else
            describe(node, values, values[id].value, fault);
    }
    arena_destroy(scratch);
    return i < count;
}
