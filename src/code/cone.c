#include "code/cone.h"

// Depth first, on a stack of our own: a long chain of helpers would overflow the call stack.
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

static Term copy_node(Graph *to, const Node *node, const NodeId *copies) {
    if (node->op == OP_CONSTANT)
        return number(node_constant(node));
    if (node_operands(node) == 0)
        return graph_leaf(to, node->op, node->operand[0]);
    Term x[3] = {0};
    for (int i = 0; i < node_operands(node); i++)
        x[i] = term_of(copies[node->operand[i]]);
    if (op_reads_table(node->op))
        return graph_table_operation(to, node->op, node->table, x[0], x[1]);
    if (node->op == OP_CALL1 || node->op == OP_CALL2)
        return graph_call(to, node->op, node->function, x[0], x[1]);
    return graph_apply(to, node->op, x[0], x[1], x[2]);
}

void cone_copy(const Cone *cone, Graph *to, NodeId *copies) {
    to->tables = cone->graph->tables;
    for (size_t i = 0; i < cone->nodes.count; i++) {
        const NodeId id = cone->nodes.items[i];
        if (!copies[id])
            copies[id] = graph_node(to, copy_node(to, graph_at(cone->graph, id), copies));
    }
}

NodeList cone_keep(const Cone *cone, Arena *arena) {
    const size_t count = cone->nodes.count;
    return (NodeList){arena_copy(arena, cone->nodes.items, count, sizeof(NodeId)), count, count};
}
