#include "code/graph.h"

#include "base/limits.h"

_Static_assert(MAX_TABLES <= UINT8_MAX, "a node has one byte for the number of its table");

struct GraphSlot {
    uint32_t hash;
    NodeId node;
};

void graph_create(Arena *arena, Graph *graph) {
    *graph = (Graph){.arena = arena, .slot_count = 64};
    graph->slots = NEW(arena, struct GraphSlot, graph->slot_count);
    PUSH(arena, graph->nodes, (Node){.op = OP_END});
}

void graph_seal(Graph *graph, const NodeId *switches, size_t count) {
    for (uint32_t i = 0; i < count; i++)
        graph->nodes.items[switches[i]].operand[1] = i + 1;
    arena_release(graph->slots);
    graph->slots = NULL;
}

static bool commutes(const Node *node) {
    return node->op == OP_ADD || node->op == OP_MULTIPLY;
}

HOT_INLINE bool same_node(const Node *a, const Node *b) {
    if (a->op != b->op || a->function != b->function || a->table != b->table ||
        a->operand[2] != b->operand[2])
        return false;
    return (a->operand[0] == b->operand[0] && a->operand[1] == b->operand[1]) ||
           (commutes(a) && a->operand[0] == b->operand[1] && a->operand[1] == b->operand[0]);
}

// The multipliers are odd numbers with well-mixed bits.
static uint32_t hash_of(const Node *node) {
    uint64_t a = node->operand[0], b = node->operand[1];
    uint64_t hash = (commutes(node) && a > b ? b << 32 | a : a << 32 | b) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 32 ^
            ((uint64_t)node->operand[2] << 16 | (uint64_t)(node->function ^ node->table) << 8 |
             node->op)) *
           0xD6E8FEB86659FD93U;
    return (uint32_t)(hash >> 32);
}

static void grow_slots(Graph *graph) {
    const size_t size = 2 * graph->slot_count;
    struct GraphSlot *slots = NEW(graph->arena, struct GraphSlot, size);
    for (size_t i = 0; i < graph->slot_count; i++) {
        if (!graph->slots[i].node)
            continue;
        size_t place = graph->slots[i].hash & (size - 1);
        while (slots[place].node)
            place = (place + 1) & (size - 1);
        slots[place] = graph->slots[i];
    }
    arena_release(graph->slots);
    graph->slots = slots;
    graph->slot_count = size;
}

HOT_INLINE NodeId append(Graph *graph, Node node) {
    if (graph->nodes.count == MAX_NODES)
        refuse(graph->arena, NOWHERE,
               "the model and its Jacobian grow past the limit of %d operations\nuse fewer states, "
               "or couple fewer of them to each other",
               MAX_NODES);
    node.origin = graph->origin;
    PUSH(graph->arena, graph->nodes, node);
    return (NodeId)graph->nodes.count - 1;
}

// Returns the node that equals this one, and adds it if there is none.
//
// In a large model, every look in the hash table is a cache miss. But most nodes are the only user
// of their newest operand. So that operand records its first user, and only later ones are hashed.
HOT_INLINE NodeId intern(Graph *graph, Node node) {
    NodeId newest = 0;
    for (int i = 0; i < node_operands(&node); i++)
        newest = node.operand[i] > newest ? node.operand[i] : newest;
    if (newest) {
        NodeId user = graph_at(graph, newest)->first_user;
        if (!user) {
            user = append(graph, node);
            return graph->nodes.items[newest].first_user = user;
        }
        if (same_node(graph_at(graph, user), &node))
            return user;
    }
    if (3 * graph->slots_used > 2 * graph->slot_count)
        grow_slots(graph);
    const uint32_t hash = hash_of(&node);
    for (size_t place = hash;; place++) {
        struct GraphSlot *slot = &graph->slots[place & (graph->slot_count - 1)];
        if (!slot->node) {
            *slot = (struct GraphSlot){hash, append(graph, node)};
            graph->slots_used++;
            return slot->node;
        }
        if (slot->hash == hash && same_node(graph_at(graph, slot->node), &node))
            return slot->node;
    }
}

NodeId graph_node(Graph *graph, Term term) {
    if (term.node)
        return term.node;
    Node node = {.op = OP_CONSTANT};
    memcpy(node.operand, &term.number, sizeof term.number);
    return intern(graph, node);
}

Term graph_leaf(Graph *graph, Op op, size_t index) {
    uint8_t flags = op == OP_TIME ? ON_TIME | SMOOTHLY : op == OP_STATE ? ON_STATE | SMOOTHLY : 0;
    const Node leaf = {.op = (uint8_t)op, .flags = flags, .operand = {(NodeId)index}};
    return term_of(op == OP_STATE ? append(graph, leaf) : intern(graph, leaf));
}

// `which` is the number of its function, or of its table.
HOT_INLINE Term make_node(Graph *graph, Op op, size_t which, const Term operands[3]) {
    Node node = {.op = (uint8_t)op};
    *(op_reads_table(op) ? &node.table : &node.function) = (uint8_t)which;
    for (int i = 0; i < node_operands(&node); i++) {
        node.operand[i] = graph_node(graph, operands[i]);
        node.flags |= (uint8_t)(term_flags(graph, operands[i]) &
                                (op == OP_HOLD ? VARIES : VARIES | SMOOTHLY));
    }
    return term_of(intern(graph, node));
}

HOT_INLINE Term fold_or_make(Graph *graph, Op op, Term a, Term b, Term c) {
    const bool folds = !a.node && !b.node && !c.node && op != OP_CALL1 && op != OP_CALL2;
    return folds ? number(op_value(op, NULL, a.number, b.number, c.number))
                 : make_node(graph, op, 0, (Term[]){a, b, c});
}

Term graph_apply(Graph *graph, Op op, Term a, Term b, Term c) {
    return fold_or_make(graph, op, a, b, c);
}

Term graph_call(Graph *graph, Op op, size_t function, Term a, Term b) {
    return make_node(graph, op, function, (Term[]){a, b, number(0)});
}

Term graph_select(Graph *graph, Term condition, Term if_true, Term if_false) {
    if (!condition.node)
        return isnan(condition.number) ? condition : condition.number != 0 ? if_true : if_false;
    return graph_apply(graph, OP_SELECT, condition, if_true, if_false);
}

static Term unary(Graph *graph, Op op, Term a) {
    return graph_apply(graph, op, a, number(0), number(0));
}
HOT_INLINE Term binary(Graph *graph, Op op, Term a, Term b) {
    return fold_or_make(graph, op, a, b, number(0));
}

// Makes a step function into a switch, unless it cannot change during a step anyway.
static Term hold(Graph *graph, Term step, uint8_t jumps) {
    if (!(term_flags(graph, step) & SMOOTHLY))
        return step;
    const size_t known = graph->nodes.count;
    Term held = unary(graph, OP_HOLD, step);
    if (graph->nodes.count > known)
        PUSH(graph->arena, graph->holds, held.node);
    graph->nodes.items[held.node].flags |= jumps;
    return held;
}

Term graph_switch(Graph *graph, Op step_function, Term g) {
    return hold(graph, unary(graph, step_function, g), JUMPS);
}
Term graph_kink(Graph *graph, Term g) {
    return hold(graph, unary(graph, OP_NEGATIVE, g), 0);
}

Term graph_table_operation(Graph *graph, Op op, size_t table, Term x, Term piece) {
    return make_node(graph, op, table, (Term[]){x, piece, number(0)});
}

Term graph_table(Graph *graph, size_t table, Term x) {
    const Term piece = hold(graph, graph_table_operation(graph, OP_PIECE, table, x, number(0)),
                            graph->tables[table]->has_jumps ? JUMPS : 0);
    return graph_table_operation(graph, OP_TABLE, table, x, piece);
}

static bool is_negation(const Graph *graph, Term a) {
    return a.node && graph_at(graph, a.node)->op == OP_NEGATE;
}

static bool negates(const Graph *graph, NodeId a, NodeId b) {
    return is_negation(graph, term_of(a)) && graph_at(graph, a)->operand[0] == b;
}

Term graph_under_abs(const Graph *graph, Term term) {
    if (!term.node || graph_at(graph, term.node)->op != OP_SELECT)
        return number(0);
    const NodeId *operand = graph_at(graph, term.node)->operand, x = operand[2];
    const Node *hold = graph_at(graph, operand[0]);
    if (hold->op != OP_HOLD || !(negates(graph, operand[1], x) || negates(graph, x, operand[1])))
        return number(0);
    const Node *test = graph_at(graph, hold->operand[0]);
    return test->op == OP_NEGATIVE && test->operand[0] == x ? term_of(x) : number(0);
}

Term negate(Graph *graph, Term a) {
    return is_negation(graph, a) ? term_of(graph_at(graph, a.node)->operand[0])
                                 : unary(graph, OP_NEGATE, a);
}

Term add(Graph *graph, Term a, Term b) {
    if (is_number(a, 0) || is_number(b, 0))
        return is_number(a, 0) ? b : a;
    if (is_negation(graph, b))
        return binary(graph, OP_SUBTRACT, a, negate(graph, b));
    return is_negation(graph, a) ? binary(graph, OP_SUBTRACT, b, negate(graph, a))
                                 : binary(graph, OP_ADD, a, b);
}

Term subtract(Graph *graph, Term a, Term b) {
    if (is_number(b, 0))
        return a;
    return is_negation(graph, b) ? add(graph, a, negate(graph, b))
                                 : binary(graph, OP_SUBTRACT, a, b);
}

Term multiply(Graph *graph, Term a, Term b) {
    if (!a.node && fabs(a.number) == 1)
        return a.number > 0 ? b : negate(graph, b);
    if (!b.node && fabs(b.number) == 1)
        return b.number > 0 ? a : negate(graph, a);
    // (-a)*b becomes -(a*b), so that a sum around it can subtract instead of negating.
    if (is_negation(graph, a) && term_flags(graph, a) & VARIES)
        return negate(graph, multiply(graph, negate(graph, a), b));
    if (is_negation(graph, b) && term_flags(graph, b) & VARIES)
        return negate(graph, multiply(graph, a, negate(graph, b)));
    return binary(graph, OP_MULTIPLY, a, b);
}

Term divide(Graph *graph, Term a, Term b) {
    int exponent;
    // x/4 becomes the faster x*0.25. Only a power of two has an exact inverse.
    if (!b.node && isnormal(b.number) && fabs(frexp(b.number, &exponent)) == 0.5)
        return multiply(graph, a, number(1 / b.number));
    return binary(graph, OP_DIVIDE, a, b);
}

void graph_mark(const Graph *graph, const NodeId *roots, size_t count, uint8_t *marks,
                uint8_t mark) {
    for (size_t i = 0; i < count; i++)
        marks[roots[i]] |= mark;
    for (size_t id = graph->nodes.count; id-- > 1;) {
        const Node *node = graph_at(graph, (NodeId)id);
        for (int i = 0; marks[id] & mark && i < node_operands(node); i++)
            marks[node->operand[i]] |= mark;
    }
}
