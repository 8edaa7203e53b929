// A model's expressions as one graph of scalar operations. Equal subexpressions are one node, and
// operands come before their users. An operation on plain numbers is done at once ("folded").
//
// A method needs f to be smooth during a step, and a test such as y > 1 breaks that. So each test
// is a switch: a step function of some argument g, wrapped in a HOLD node. The solver holds the
// switch on one branch by giving it a value, its mode, which the HOLD returns in place of the step
// function's. A mode of NaN releases the switch, and it follows g again.
#ifndef CODE_GRAPH_H
#define CODE_GRAPH_H

#include "base/list.h"
#include "code/operations.h"

typedef enum {
    ON_TIME = 1,
    ON_STATE = 2,
    SMOOTHLY = 4, // it changes even while every switch is held
    VARIES = ON_TIME | ON_STATE,
    JUMPS = 8, // on a HOLD only: a formula may jump at this switch, and not just have a kink
} NodeFlags;

typedef struct {
    uint8_t op, function, flags, table;
    NodeId operand[3]; // a leaf keeps its index here, and a constant the bits of its value
    NodeId first_user; // the first node to have this one as its newest operand; see intern()
    uint32_t origin;   // the id of the expression that first asked for it
} Node;

struct Graph {
    Arena *arena;
    LIST(Node) nodes;   // from 1, since 0 stands for no node
    LIST(NodeId) holds; // the HOLD nodes, ascending. The one operand of each is its step function
    const Table *const *tables;
    uint32_t origin;         // given to the nodes made next
    struct GraphSlot *slots; // a hash table, to find a node that is already there
    size_t slots_used, slot_count;
};

void graph_create(Arena *arena, Graph *graph);
// Ends the building: frees the hash table, and ties the HOLD node switches[i] to modes[i].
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

// The value at which a switch is held, or NaN if it is released. NULL `modes` release them all.
static inline double node_mode(const Node *hold, const double *modes) {
    return modes && hold->operand[1] ? modes[hold->operand[1] - 1] : NAN;
}

// The node of a term. A plain number is given a constant node.
NodeId graph_node(Graph *graph, Term term);

// The reverse: a constant node becomes a plain number.
static inline Term graph_term(const Graph *graph, NodeId id) {
    const Node *node = graph_at(graph, id);
    return node->op == OP_CONSTANT ? number(node_constant(node)) : term_of(id);
}

// The time, a state or a parameter. States are not merged, so ask for each only once.
Term graph_leaf(Graph *graph, Op op, size_t index);
Term graph_apply(Graph *graph, Op op, Term a, Term b, Term c);
// A call of the built-in function of this number, which is not folded.
Term graph_call(Graph *graph, Op op, size_t function, Term a, Term b);
Term graph_select(Graph *graph, Term condition, Term if_true, Term if_false);
// A step function of g. It becomes a switch if g can change during a step.
Term graph_switch(Graph *graph, Op step_function, Term g);
// The switch g < 0, for a formula such as abs(g) that has a kink there but no jump.
Term graph_kink(Graph *graph, Term g);

// The x of a term that is abs(x), as that is built on a kink; otherwise a plain number.
Term graph_under_abs(const Graph *graph, Term term);

// The table of this number at x. If x can change during a step, the choice of piece is a switch.
Term graph_table(Graph *graph, size_t table, Term x);
// An OP_TABLE, OP_TABLE_SLOPE or OP_PIECE node. It is never folded.
Term graph_table_operation(Graph *graph, Op op, size_t table, Term x, Term piece);

// Arithmetic, with only those simplifications that change no result except the sign of a zero. So
// x*1 becomes x, but x*0 stays, since x may be infinite or NaN.
Term negate(Graph *graph, Term a);
Term add(Graph *graph, Term a, Term b);
Term subtract(Graph *graph, Term a, Term b);
Term multiply(Graph *graph, Term a, Term b);
Term divide(Graph *graph, Term a, Term b);

// Sets `mark` in `marks` for the roots and all that they are computed from.
void graph_mark(const Graph *graph, const NodeId *roots, size_t count, uint8_t *marks,
                uint8_t mark);

#endif
