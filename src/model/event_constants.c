#include "model/event_constants.h"

void event_constants_release(Graph *graph, const Results *others, size_t count) {
    uint8_t *is_needed = NEW(graph->arena, uint8_t, graph->nodes.count);
    for (size_t i = 0; i < count; i++)
        if (others[i].count > 0)
            graph_mark(graph, others[i].nodes, others[i].count, is_needed, 1);
    for (size_t id = 1; id < graph->nodes.count; id++) {
        Node *node = &graph->nodes.items[id];
        if (!is_needed[id] && node->op < OP_CONSTANT && !(node->flags & VARIES))
            node->flags |= ON_TIME;
    }
    arena_release(is_needed);
}
