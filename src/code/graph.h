// Expressions as one graph of scalar operations, in which equal subexpressions are one node and
// operands come before their users. Operations on numbers alone are folded, and need no graph.
#ifndef CODE_GRAPH_H
#define CODE_GRAPH_H

#include "base/list.h"
#include "code/operations.h"

typedef enum {
    ON_TIME = 1,
    ON_STATE = 2,
    SMOOTHLY = 4, // changes even while every switch is held
    VARIES = ON_TIME | ON_STATE,
    JUMPS = 8, // of a HOLD: some use of it is not a mere kink. Its users do not inherit this
} NodeFlags;

typedef struct {
    uint8_t op, function, flags, table;
    NodeId operand[3]; // a leaf has its index here, or a constant its bits
    NodeId first_user; // of those whose newest operand it is
    uint32_t origin;   // the id of the expression that first asked for it
} Node;

struct Graph {
    Arena *arena;
    LIST(Node) nodes;   // node 0 is not one
    LIST(NodeId) holds; // ascending. In the graph a HOLD has one operand, its step function
    const Table *const *tables;
    uint32_t origin;         // for the nodes made next
    struct GraphSlot *slots; // a hash table, to find a node that is already there
    size_t slots_used, slot_count;
};

void graph_create(Arena *arena, Graph *graph);
// Frees what only building needs, and gives each of these HOLD nodes the mode of its number.
void graph_seal(Graph *graph, const NodeId *switches, size_t count);

static inline Term number(double value) {
    return (Term){0, value};
}
static inline Term term_of(NodeId node) {
    return (Term){node, 0};
}
static inline bool is_number(Term term, double value) {
    return !term.node && term.number == value;
}
static inline const Node *graph_at(const Graph *graph, NodeId id) {
    return &graph->nodes.items[id];
}
static inline int node_operands(const Node *node) {
    return node->op == OP_HOLD ? 1 : op_operands(node->op);
}
static inline unsigned term_flags(const Graph *graph, Term term) {
    return term.node ? graph_at(graph, term.node)->flags : 0;
}

// The table that a node reads, or NULL.
static inline const Table *node_table(const Graph *graph, const Node *node) {
    return op_reads_table(node->op) ? graph->tables[node->table] : NULL;
}

static inline double node_constant(const Node *node) {
    double value;
    memcpy(&value, node->operand, sizeof value);
    return value;
}

// The mode that holds a HOLD, or NaN if it follows its g. `modes` may be NULL, for none.
static inline double node_mode(const Node *hold, const double *modes) {
    return modes && hold->operand[1] ? modes[hold->operand[1] - 1] : NAN;
}

// A term's node, made if it is a number.
NodeId graph_node(Graph *graph, Term term);

// A node's term, which for a constant is its number.
static inline Term graph_term(const Graph *graph, NodeId id) {
    const Node *node = graph_at(graph, id);
    return node->op == OP_CONSTANT ? number(node_constant(node)) : term_of(id);
}

// A state must be asked for only once.
Term graph_leaf(Graph *graph, Op op, size_t index);
Term graph_apply(Graph *graph, Op op, Term a, Term b, Term c);
// A call of the built-in function of this number, which is not folded.
Term graph_call(Graph *graph, Op op, size_t function, Term a, Term b);
Term graph_select(Graph *graph, Term condition, Term if_true, Term if_false);
// A step function of g, held during a step if g moves.
Term graph_switch(Graph *graph, Op step_function, Term g);
// The switch g < 0, for a use that is continuous across it.
Term graph_kink(Graph *graph, Term g);

// The table of this number at x, on a piece that is held during a step if x moves.
Term graph_table(Graph *graph, size_t table, Term x);
// One operation on it, which is not folded.
Term graph_table_operation(Graph *graph, Op op, size_t table, Term x, Term piece);

// These simplify only where the result is the same for every value, but for the sign of a zero.
Term negate(Graph *graph, Term a);
Term add(Graph *graph, Term a, Term b);
Term subtract(Graph *graph, Term a, Term b);
Term multiply(Graph *graph, Term a, Term b);
Term divide(Graph *graph, Term a, Term b);

// Sets `mark` in `marks` for the roots and all that they are computed from.
void graph_mark(const Graph *graph, const NodeId *roots, size_t count, uint8_t *marks,
                uint8_t mark);

#endif
