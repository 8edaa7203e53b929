#include "code/simplify.h"

// a/x, b/x and c/x become products with 1/x. For two that gains nothing, since the processor
// overlaps the divisions.
enum { LEAST_SHARED_DIVISIONS = 3 };

// A factor from 1/MODERATE to MODERATE is safe to move: it shifts a value by few of the 600 decades
// that a double spans.
#define MODERATE 1e10

// A node's value as a fixed factor times a part that changes.
typedef struct {
    Term fixed, changing;
} Product;

typedef struct {
    Product product;
    uint8_t users, divisions; // each counted up to UINT8_MAX
    bool must_reach_one;      // see needs_exact_one
} Note;

typedef struct {
    Graph *graph;
    Note *notes; // by node
} Simplifier;

static bool changes(const Graph *graph, NodeId id) {
    return graph_at(graph, id)->flags & VARIES;
}

static void count(uint8_t *counter) {
    if (*counter < UINT8_MAX)
        ++*counter;
}

// x/K is exactly 1 at x = K, but the cheaper x*(1/K) may be just below. Then 1 - x/K would not be
// zero, and acosh(x/K) would be NaN. Returns whether operand i of this node is in such a place.
static bool needs_exact_one(const Simplifier *s, NodeId id, int i) {
    const Node *node = graph_at(s->graph, id);
    switch (node->op) {
    case OP_SUBTRACT: return !changes(s->graph, node->operand[1 - i]);
    case OP_ADD: return is_number(graph_term(s->graph, node->operand[1 - i]), -1);
    case OP_CALL1: return functions[node->function].value1(1) == 0;
    case OP_MULTIPLY: return s->notes[id].must_reach_one && node->operand[0] == node->operand[1];
    case OP_SQRT:
    case OP_SQRT_CUBED:
    case OP_CALL2: return s->notes[id].must_reach_one;
    default: return false;
    }
}

static void note_uses(Simplifier *s, NodeId id) {
    const Node *node = graph_at(s->graph, id);
    for (int i = 0; node->op != OP_HOLD && i < node_operands(node); i++) {
        Note *operand = &s->notes[node->operand[i]];
        count(&operand->users);
        operand->must_reach_one |= needs_exact_one(s, id, i);
    }
    if (node->op == OP_DIVIDE)
        count(&s->notes[node->operand[1]].divisions);
}

static Product product_of(const Simplifier *s, NodeId id) {
    return changes(s->graph, id) ? s->notes[id].product
                                 : (Product){graph_term(s->graph, id), number(1)};
}

static Term value_of(const Simplifier *s, NodeId id) {
    const Product product = product_of(s, id);
    return multiply(s->graph, product.fixed, product.changing);
}

static Product whole(Term value) {
    return (Product){number(1), value};
}

static bool is_moderate(Term fixed) {
    return !fixed.node && fabs(fixed.number) >= 1 / MODERATE && fabs(fixed.number) <= MODERATE;
}

// With x, y and K near 1e200, x*(y/K) is fine, but (1/K)*(x*y) overflows. So before two changing
// values are multiplied or divided, each takes its fixed factor back, unless that is known to be
// moderate.
static Product scaled(Graph *g, Product a) {
    return is_moderate(a.fixed) ? a : whole(multiply(g, a.fixed, a.changing));
}

static void scale_both(const Simplifier *s, const Node *node, Product *a, Product *b) {
    if (changes(s->graph, node->operand[0]) && changes(s->graph, node->operand[1])) {
        *a = scaled(s->graph, *a);
        *b = scaled(s->graph, *b);
    }
}

static Product quotient(const Simplifier *s, const Node *node) {
    Graph *g = s->graph;
    Product a = product_of(s, node->operand[0]), b = product_of(s, node->operand[1]);
    scale_both(s, node, &a, &b);
    const Term fixed = divide(g, a.fixed, b.fixed);
    if (s->notes[node->operand[1]].divisions >= LEAST_SHARED_DIVISIONS)
        return (Product){fixed, multiply(g, a.changing, divide(g, number(1), b.changing))};
    // K/x stays as it is, since K*(1/x) would add a multiplication.
    return changes(g, node->operand[0]) ? (Product){fixed, divide(g, a.changing, b.changing)}
                                        : whole(divide(g, fixed, b.changing));
}

static Product rebuild(const Simplifier *s, NodeId id) {
    Graph *g = s->graph;
    const Node node = *graph_at(g, id);
    g->origin = node.origin;
    if (node.op == OP_HOLD || node_operands(&node) == 0)
        return whole(term_of(id));
    if (node.op == OP_NEGATE) {
        const Product a = product_of(s, node.operand[0]);
        return (Product){negate(g, a.fixed), a.changing};
    }
    if (node.op == OP_MULTIPLY) {
        Product a = product_of(s, node.operand[0]), b = product_of(s, node.operand[1]);
        scale_both(s, &node, &a, &b);
        return (Product){multiply(g, a.fixed, b.fixed), multiply(g, a.changing, b.changing)};
    }
    if (node.op == OP_DIVIDE && !s->notes[id].must_reach_one)
        return quotient(s, &node);

    Term operand[3] = {0};
    for (int i = 0; i < node_operands(&node); i++)
        operand[i] = value_of(s, node.operand[i]);
    switch (node.op) {
    case OP_ADD: return whole(add(g, operand[0], operand[1]));
    case OP_SUBTRACT: return whole(subtract(g, operand[0], operand[1]));
    case OP_CALL1:
    case OP_CALL2: return whole(graph_call(g, node.op, node.function, operand[0], operand[1]));
    case OP_PIECE:
    case OP_TABLE:
        return whole(graph_table_operation(g, node.op, node.table, operand[0], operand[1]));
    default: return whole(graph_apply(g, node.op, operand[0], operand[1], operand[2]));
    }
}

NodeId *simplify(Graph *graph, const NodeId *roots, size_t root_count) {
    const NodeId end = (NodeId)graph->nodes.count;
    Simplifier s = {graph, NEW(graph->arena, Note, end)};
    for (size_t i = 0; i < root_count; i++)
        count(&s.notes[roots[i]].users);
    for (NodeId id = end; id-- > 1;)
        if (s.notes[id].users && changes(graph, id))
            note_uses(&s, id);

    for (NodeId id = 1; id < end; id++) {
        Note *note = &s.notes[id];
        if (!note->users || !changes(graph, id))
            continue;
        note->product = rebuild(&s, id);
        // A shared value is multiplied out once, and not by each of its users.
        if (note->users > 1)
            note->product = whole(value_of(&s, id));
    }
    NodeId *simplified = NEW(graph->arena, NodeId, root_count);
    for (size_t i = 0; i < root_count; i++)
        simplified[i] = graph_node(graph, value_of(&s, roots[i]));
    arena_release(s.notes);
    return simplified;
}
