#include "code/limit.h"

// Distances are relative, or absolute for an input that is zero. The search starts at the nearest,
// and widens until rounding no longer drowns the value.
#define NEAREST 0x1p-40          // thousands of roundings, so that a difference keeps some digits
#define NEAREST_TO_ZERO 0x1p-160 // its sixth power does not yet underflow
#define FARTHEST 0x1p-6
#define WIDENING 16
#define ROUNDING_ALLOWED 1e-8 // then the distance itself costs no more
#define AGREEMENT 1e-6        // well above the rounding that is allowed
enum { MOST_MISSES = 4 }; // a wild trial point leaves NaN everywhere, and is not worth the search
enum { DIRECTIONS = 2, SIDES = 2 * DIRECTIONS };

typedef struct {
    const Graph *graph;
    NodeList nodes; // the formula's root is the last
    const GraphPoint *point;
    Rounded *values;
    uint8_t *marks; // by node
} Approach;

enum { IS_MOVED = 1, IS_INVOLVED = 2 };

// The key is scrambled by the last step of MurmurHash3.
double limit_move(double value, uint32_t key, int direction, double distance) {
    key = DIRECTIONS * key + (uint32_t)direction;
    key = (key ^ key >> 16) * 0x85EBCA6BU;
    key = (key ^ key >> 13) * 0xC2B2AE35U;
    const double share = 1 + direction + (key ^ key >> 16) * 0x1p-32;
    return value + share * distance * (value == 0 ? 1 : fabs(value));
}

// A step function that is skipped keeps the value that it has in `values`. A test for equality
// always is: it would fail on every side, and they would agree on the wrong branch.
static Rounded value_beside(const Approach *a, double distance, int direction, bool skips_steps) {
    for (size_t i = 0; i < a->nodes.count; i++) {
        const NodeId id = a->nodes.items[i];
        const Op op = graph_at(a->graph, id)->op;
        if (op == OP_ZERO || (skips_steps && op_is_step(op)))
            continue;
        a->values[id] = rounded_node(a->graph, id, a->point, a->values);
        if (a->marks[id] & IS_MOVED)
            a->values[id].value = limit_move(a->values[id].value, id, direction, distance);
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
        const Rounded x = value_beside(a, side % 2 ? -distance : distance, side / 2, false);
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

typedef enum { GIVES_NAN, GIVES_INFINITY, GIVES_NUMBER } Effect;

// The best that the move gives on either side, short of leading to another branch. The values of
// the step functions must be those at the point.
static Effect effect_of_move(const Approach *a) {
    const double ahead = value_beside(a, FARTHEST, 0, true).value,
                 behind = value_beside(a, -FARTHEST, 0, true).value;
    if (isfinite(ahead) || isfinite(behind))
        return GIVES_NUMBER;
    return isnan(ahead) && isnan(behind) ? GIVES_NAN : GIVES_INFINITY;
}

// Marks the nodes of one kind as moved, and no others. Parameters are also exponents and counts,
// which must stay whole, so only those move that have an effect by themselves.
static void choose_moved(const Approach *a, Op kind) {
    const NodeId *const first = a->nodes.items, *const end = first + a->nodes.count;
    for (const NodeId *id = first; id < end; id++)
        a->marks[*id] = graph_at(a->graph, *id)->op == kind ? IS_INVOLVED : 0;
    for (const NodeId *id = first; kind == OP_PARAMETER && id < end; id++) {
        if (!a->marks[*id])
            continue;
        a->marks[*id] = IS_MOVED;
        a->marks[*id] = effect_of_move(a) != GIVES_NAN ? IS_INVOLVED : 0;
    }
    for (const NodeId *id = first; id < end; id++)
        a->marks[*id] = a->marks[*id] ? IS_MOVED : 0;
}

static double nearest_distance(const Approach *a) {
    rounded_evaluate(a->graph, a->nodes, a->point, a->values);
    for (size_t i = 0; i < a->nodes.count; i++)
        if (a->marks[a->nodes.items[i]] & IS_MOVED && a->values[a->nodes.items[i]].value != 0)
            return NEAREST;
    return NEAREST_TO_ZERO;
}

// NaN unless the sides agree, or draw together as they come nearer.
static double approach(const Approach *a) {
    double distance = nearest_distance(a);
    Sample near = sample_around(a, distance);
    while (!(near.error <= ROUNDING_ALLOWED * (fabs(near.mean) + near.spread)) &&
           distance < FARTHEST)
        near = sample_around(a, distance *= WIDENING);
    const bool converges = near.spread <= AGREEMENT * fabs(near.mean) ||
                           near.spread <= sample_around(a, WIDENING * distance).spread / 2;
    return converges ? near.mean : NAN;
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
    static const Op kinds[] = {OP_TIME, OP_STATE, OP_SELECT, OP_PARAMETER};
    const Approach a = {finder->cone.graph, cone_of(&finder->cone, &root, 1), point, finder->values,
                        finder->marks};
    rounded_evaluate(a.graph, a.nodes, point, a.values);
    if (!isnan(a.values[root].value) ||
        !is_at_zero(a.graph, rounded_fault(a.graph, root, a.values), a.values))
        return NAN;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        choose_moved(&a, kinds[i]);
        if (effect_of_move(&a) == GIVES_NUMBER)
            return approach(&a);
    }
    return NAN;
}

void limits_take(LimitFinder *finder, const NodeId *roots, size_t count, const GraphPoint *point,
                 double *results) {
    if (!finder->values) {
        finder->values = NEW(finder->cone.arena, Rounded, finder->cone.graph->nodes.count);
        finder->marks = NEW(finder->cone.arena, uint8_t, finder->cone.graph->nodes.count);
    }
    for (size_t i = 0, misses = 0; i < count && misses < MOST_MISSES; i++)
        if (isnan(results[i]))
            misses += isnan(results[i] = limit_of(finder, roots[i], point)) != 0;
}
