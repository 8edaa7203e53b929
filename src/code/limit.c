#include "code/limit.h"

// Distances are relative, or absolute for an input that is zero.
#define NEAREST 0x1p-40
#define NEAREST_TO_ZERO 0x1p-160
#define FARTHEST 0x1p-6
#define WIDENING 16
#define ROUNDING_ALLOWED 1e-8 // then the distance itself costs no more
#define AGREEMENT 1e-6
enum { MOST_MISSES = 4 }; // a wild trial point leaves NaN everywhere, and is not worth the search
enum { DIRECTIONS = 2, SIDES = 2 * DIRECTIONS };

// What is moved: all the nodes of one kind, or only one of them.
typedef struct {
    const Graph *graph;
    NodeList nodes;
    const GraphPoint *point;
    Rounded *values;
    Op moved;
    NodeId only;
} Approach;

static bool is_moved(const Approach *a, NodeId id) {
    return a->only ? id == a->only : graph_at(a->graph, id)->op == a->moved;
}

static Rounded value_beside(const Approach *a, double distance, int direction) {
    for (size_t i = 0; i < a->nodes.count; i++) {
        const NodeId id = a->nodes.items[i];
        Rounded *x = &a->values[id];
        *x = rounded_node(a->graph, id, a->point, a->values);
        if (!is_moved(a, id))
            continue;
        // Uneven, so that differences move too, and differently in each direction.
        const double share =
            1 + direction + (double)((id * 37 + (NodeId)direction * id * 11) % 64) / 64;
        x->value += share * distance * (x->value == 0 ? 1 : fabs(x->value));
    }
    return a->values[a->nodes.items[a->nodes.count - 1]];
}

typedef struct {
    double mean, spread, error;
} Sample;

// A side where the formula has no value is left out, as for x log(x).
static Sample sample_around(const Approach *a, double distance) {
    double sum = 0, low = INFINITY, high = -INFINITY, error = 0;
    int count = 0;
    for (int side = 0; side < SIDES; side++) {
        const Rounded x = value_beside(a, side % 2 ? -distance : distance, side / 2);
        if (!isfinite(x.value))
            continue;
        count++;
        sum += x.value;
        low = smaller(x.value, low);
        high = larger(x.value, high);
        error = larger(x.error, error);
    }
    return count >= DIRECTIONS ? (Sample){sum / count, high - low, error} : (Sample){NAN, NAN, NAN};
}

// False if moving this way gives the formula no value either. Otherwise the limit, or NaN.
static bool approach(Approach *a, Op moved, NodeId only, double *limit) {
    a->moved = moved;
    a->only = only;
    rounded_evaluate(a->graph, a->nodes, a->point, a->values);
    double distance = NEAREST_TO_ZERO;
    for (size_t i = 0; i < a->nodes.count; i++)
        if (is_moved(a, a->nodes.items[i]) && a->values[a->nodes.items[i]].value != 0)
            distance = NEAREST;
    if (isnan(sample_around(a, FARTHEST).mean))
        return false;
    Sample near = sample_around(a, distance);
    while (!(near.error <= ROUNDING_ALLOWED * (fabs(near.mean) + near.spread)) &&
           distance < FARTHEST)
        near = sample_around(a, distance *= WIDENING);
    const bool converges = near.spread <= AGREEMENT * fabs(near.mean) ||
                           near.spread <= sample_around(a, WIDENING * distance).spread / 2;
    *limit = converges ? near.mean : NAN;
    return true;
}

// A division by zero, or a function's infinity at zero; not an overflow, nor a negative root.
static bool is_at_zero(const Graph *graph, NodeId fault, const Rounded *values) {
    const Node *node = graph_at(graph, fault);
    return node->op >= OP_DIVIDE && node->op <= OP_CALL2 &&
           values[node->operand[node->op == OP_DIVIDE]].value == 0;
}

// Time comes first, as a singular start such as y'/t is approached in time. A choice between fixed
// values, or a parameter, may be all that can move.
static double limit_of(LimitFinder *finder, NodeId root, const GraphPoint *point) {
    static const Op kinds[] = {OP_TIME, OP_STATE, OP_SELECT};
    Approach a = {
        .graph = finder->cone.graph, cone_of(&finder->cone, &root, 1), point, finder->values};
    rounded_evaluate(a.graph, a.nodes, point, a.values);
    if (!isnan(a.values[root].value) ||
        !is_at_zero(a.graph, rounded_fault(a.graph, root, a.values), a.values))
        return NAN;
    double limit = NAN;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (approach(&a, kinds[i], 0, &limit))
            return limit;
    for (size_t i = 0; i < a.nodes.count; i++)
        if (graph_at(a.graph, a.nodes.items[i])->op == OP_PARAMETER &&
            approach(&a, OP_PARAMETER, a.nodes.items[i], &limit))
            break;
    return limit;
}

void limits_take(LimitFinder *finder, const NodeId *roots, size_t count, const GraphPoint *point,
                 double *results) {
    if (!finder->values)
        finder->values = NEW(finder->cone.arena, Rounded, finder->cone.graph->nodes.count);
    for (size_t i = 0, misses = 0; i < count && misses < MOST_MISSES; i++)
        if (isnan(results[i]))
            misses += isnan(results[i] = limit_of(finder, roots[i], point)) != 0;
}
