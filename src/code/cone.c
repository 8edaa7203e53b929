#include "code/cone.h"

// With a stack of our own: a chain of helpers can be very long.
void cone_add(Cone *cone, NodeId root) {
    if (!cone->seen_in)
        cone->seen_in = NEW(cone->arena, uint32_t, cone->graph->nodes.count);
    if (cone->seen_in[root] != cone->filling)
        PUSH(cone->arena, cone->unfinished, root);
    while (cone->unfinished.count > 0) {
        const NodeId id = cone->unfinished.items[cone->unfinished.count - 1];
        const Node *node = graph_at(cone->graph, id);
        int i = 0;
        while (i < node_operands(node) && cone->seen_in[node->operand[i]] == cone->filling)
            i++;
        if (i < node_operands(node)) {
            PUSH(cone->arena, cone->unfinished, node->operand[i]);
            continue;
        }
        cone->unfinished.count--;
        cone->seen_in[id] = cone->filling;
        PUSH(cone->arena, cone->nodes, id);
    }
}

NodeList cone_of(Cone *cone, const NodeId *roots, size_t count) {
    cone_clear(cone);
    for (size_t i = 0; i < count; i++)
        cone_add(cone, roots[i]);
    return cone->nodes;
}

NodeList cone_keep(const Cone *cone, Arena *arena) {
    const size_t count = cone->nodes.count;
    return (NodeList){arena_copy(arena, cone->nodes.items, count, sizeof(NodeId)), count, count};
}
