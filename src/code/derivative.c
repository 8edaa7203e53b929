// Automatic differentiation in forward mode, with sparse gradients: each node has a sorted list of
// the states that it depends on, and a derivative by each.
//
// Take if(x > 0, sqrt(x), 0) at x < 0. Reverse mode would multiply the NaN slope of sqrt by zero,
// and get NaN. Forward mode gives if(x > 0, 0.5/sqrt(x), 0), which never uses that slope.
#include "code/derivative.h"

#include "base/limits.h"

typedef struct {
    uint32_t first, count; // its range in `states` and `partials`
} Gradient;

typedef struct {
    Graph *graph;
    Arena *scratch;
    Place place;
    Gradient *gradients; // by node; empty unless the node is needed and depends on a state
    LIST(uint32_t) states;
    NodeId *partials; // the derivative by each entry of `states`
    NodeId one;
} Differentiator;

// The operands that a node's derivative comes from; 0 for none.
static void smooth_operands(const Node *node, NodeId operands[2]) {
    const bool is_step = op_is_step(node->op);
    const int skipped = node->op == OP_SELECT;
    for (int i = 0; i < 2; i++)
        operands[i] =
            !is_step && i + skipped < node_operands(node) ? node->operand[i + skipped] : 0;
}

static Gradient merge(Differentiator *d, Gradient a, Gradient b) {
    if (d->states.count + a.count + b.count > MAX_PARTIALS)
        refuse(d->graph->arena, d->place,
               "the Jacobian is too full: it needs more than the limit of %d derivatives\ncouple "
               "fewer states to each other, or use method = \"dop853\", which needs no Jacobian",
               MAX_PARTIALS);
    RESERVE(d->scratch, d->states, d->states.count + a.count + b.count);
    uint32_t *states = d->states.items, out = (uint32_t)d->states.count;
    for (uint32_t i = a.first, j = b.first; i < a.first + a.count || j < b.first + b.count; out++) {
        uint32_t from_a = i < a.first + a.count ? states[i] : UINT32_MAX,
                 from_b = j < b.first + b.count ? states[j] : UINT32_MAX;
        states[out] = from_a < from_b ? from_a : from_b;
        i += from_a <= from_b;
        j += from_b <= from_a;
    }
    Gradient merged = {(uint32_t)d->states.count, out - (uint32_t)d->states.count};
    d->states.count = out;
    return merged;
}

// Finds the states that a node depends on. This is cheap, and is done for all nodes before any
// derivative is built, so that a Jacobian with too many entries is refused at once.
static void find_dependence(Differentiator *d, NodeId id) {
    const Node *node = graph_at(d->graph, id);
    NodeId operands[2];
    smooth_operands(node, operands);
    if (node_operands(node) == 0) {
        d->gradients[id] = (Gradient){(uint32_t)d->states.count, 1};
        PUSH(d->scratch, d->states, node->operand[0]);
    } else {
        d->gradients[id] = merge(d, d->gradients[operands[0]], d->gradients[operands[1]]);
    }
}

// The derivative of a node by its operand `which`.
static Term slope(Graph *g, NodeId id, int which) {
    const Node node = *graph_at(g, id);
    const Term a = graph_term(g, node.operand[0]),
               b = node.operand[1] ? graph_term(g, node.operand[1]) : number(0), f = term_of(id);
    switch (node.op) {
    case OP_NEGATE: return number(-1);
    case OP_SUBTRACT: return number(which ? -1 : 1);
    case OP_MULTIPLY: return which ? a : b;
    case OP_QUOTIENT:
    case OP_DIVIDE: return which ? negate(g, divide(g, f, b)) : divide(g, number(1), b);
    case OP_SQRT: return divide(g, number(0.5), f);
    case OP_SQRT_CUBED:
        return multiply(g, number(1.5), graph_apply(g, OP_SQRT, a, number(0), number(0)));
    case OP_CALL1:
    case OP_CALL2: return functions[node.function].slope[which](g, a, b, f);
    case OP_TABLE: return graph_table_operation(g, OP_TABLE_SLOPE, node.table, a, b);
    default: return number(1);
    }
}

// The chain rule for one state: slopes[0] * inner[0] + slopes[1] * inner[1]. `inner` has the
// operands' derivatives by that state, with 0 for an operand that does not depend on it.
static NodeId combine(Graph *g, const Node *node, const Term slopes[2], const NodeId inner[2]) {
    const int only = inner[0] ? 0 : 1;
    if (!inner[1 - only] && node->op != OP_SELECT && is_number(slopes[only], 1))
        return inner[only]; // by far the commonest case, in any sum
    Term part[2];
    for (int i = 0; i < 2; i++) {
        part[i] = inner[i] ? graph_term(g, inner[i]) : number(0);
        if (!is_number(part[i], 0))
            part[i] = multiply(g, slopes[i], part[i]);
    }
    return graph_node(g, node->op == OP_SELECT
                             ? graph_select(g, term_of(node->operand[0]), part[0], part[1])
                             : add(g, part[0], part[1]));
}

static void apply_chain_rule(Differentiator *d, NodeId id) {
    Graph *g = d->graph;
    const Node node = *graph_at(g, id);
    const Gradient own = d->gradients[id];
    NodeId operands[2];
    smooth_operands(&node, operands);
    g->origin = node.origin;

    Gradient rest[2];
    Term slopes[2];
    for (int i = 0; i < 2; i++) {
        rest[i] = d->gradients[operands[i]];
        slopes[i] = rest[i].count ? slope(g, id, i) : number(0);
    }
    for (uint32_t entry = own.first; entry < own.first + own.count; entry++) {
        NodeId inner[2] = {0, 0};
        for (int i = 0; i < 2; i++) {
            if (rest[i].count && d->states.items[rest[i].first] == d->states.items[entry]) {
                inner[i] = d->partials[rest[i].first++];
                rest[i].count--;
            }
        }
        d->partials[entry] = node_operands(&node) == 0 ? d->one : combine(g, &node, slopes, inner);
    }
}

static NodeId *gather(const Differentiator *d, const NodeId *rates, size_t count,
                      Pattern *pattern) {
    Arena *arena = d->graph->arena;
    size_t total = 0;
    for (size_t row = 0; row < count; row++)
        total += d->gradients[rates[row]].count;
    if (total > MAX_PARTIALS)
        refuse(arena, d->place,
               "the Jacobian has %zu entries, past the limit of %d\nuse method = \"dop853\", which "
               "needs no Jacobian",
               total, MAX_PARTIALS);
    uint32_t *row_start = NEW(arena, uint32_t, count + 1), *column = NEW(arena, uint32_t, total);
    NodeId *entries = NEW(arena, NodeId, total);
    for (size_t row = 0; row < count; row++) {
        const Gradient gradient = d->gradients[rates[row]];
        for (uint32_t i = 0; i < gradient.count; i++) {
            column[row_start[row] + i] = d->states.items[gradient.first + i];
            entries[row_start[row] + i] = d->partials[gradient.first + i];
        }
        row_start[row + 1] = row_start[row] + gradient.count;
    }
    *pattern = (Pattern){count, row_start, column, NULL};
    return entries;
}

// `by` is ON_STATE, or ON_TIME, which then counts as the only state.
static Differentiator find_gradients(Graph *graph, const NodeId *rates, size_t count, NodeFlags by,
                                     Place place) {
    Differentiator d = {graph, arena_child(graph->arena), place,
                        .one = graph_node(graph, number(1))};
    const NodeId end = (NodeId)graph->nodes.count;
    d.gradients = NEW(d.scratch, Gradient, end);
    RESERVE(d.scratch, d.states, end);
    uint8_t *needed = NEW(d.scratch, uint8_t, end);
    graph_mark(graph, rates, count, needed, 1);

    for (NodeId id = 1; id < end; id++)
        if (needed[id] && graph_at(graph, id)->flags & by)
            find_dependence(&d, id);
    d.partials = NEW(d.scratch, NodeId, d.states.count);
    for (NodeId id = 1; id < end; id++)
        if (d.gradients[id].count)
            apply_chain_rule(&d, id);
    return d;
}

NodeId *differentiate(Graph *graph, const NodeId *rates, size_t count, Pattern *pattern,
                      Place place) {
    const Differentiator d = find_gradients(graph, rates, count, ON_STATE, place);
    NodeId *entries = gather(&d, rates, count, pattern);
    arena_destroy(d.scratch);
    return entries;
}

NodeId *differentiate_in_time(Graph *graph, const NodeId *rates, size_t count) {
    const Differentiator d = find_gradients(graph, rates, count, ON_TIME, NOWHERE);
    NodeId *slopes = NEW(graph->arena, NodeId, count);
    for (size_t i = 0; i < count; i++) {
        const Gradient gradient = d.gradients[rates[i]];
        slopes[i] = gradient.count ? d.partials[gradient.first] : graph_node(graph, number(0));
    }
    arena_destroy(d.scratch);
    return slopes;
}
