#include "model/breaks.h"

// Below this, exp is lost in the rounding of a sum, as it is in the tails of a narrow bell.
#define LEAST_EXPONENT_SEEN (-30)

Breaks breaks_find(const Graph *graph, const NodeId *roots, size_t count) {
    Breaks breaks = {0};
    if (count == 0)
        return breaks;
    const Function *exponential = function_find("exp");
    uint8_t *is_used = NEW(graph->arena, uint8_t, graph->nodes.count);
    graph_mark(graph, roots, count, is_used, 1);
    for (NodeId id = 1; id < graph->nodes.count; id++) {
        const Node *node = graph_at(graph, id);
        if (!is_used[id])
            continue;
        if (node->op == OP_HOLD) {
            const Node *step = graph_at(graph, node->operand[0]);
            PUSH(graph->arena, breaks,
                 (Break){step->operand[0], switch_kind_of(step), 0, node_table(graph, step)});
        } else if (node->op == OP_CALL1 && &functions[node->function] == exponential &&
                   node->flags & SMOOTHLY) {
            PUSH(graph->arena, breaks,
                 (Break){node->operand[0], SWITCH_NEGATIVE, LEAST_EXPONENT_SEEN, NULL});
        }
    }
    arena_release(is_used);
    return breaks;
}
