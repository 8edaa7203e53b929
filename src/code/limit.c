#include "code/limit.h"

// Distances are relative, or absolute for an input that is zero. The search starts at the nearest,
// and widens until rounding no longer drowns the value.
#define NEAREST 0x1p-40          // 4096 DBL_EPSILON, so that a difference keeps some digits
#define NEAREST_TO_ZERO 0x1p-160 // if all moved inputs are 0; its sixth power does not underflow
#define FARTHEST 0x1p-6
#define WIDENING 16
#define ROUNDING_ALLOWED 1e-8 // relative; about where it balances the error due to the distance
#define AGREEMENT 1e-6        // well above the rounding that is allowed
// A trial point far from the solution can make every result NaN, and none has a limit. So the
// search gives up after this many results without one.
enum { MOST_MISSES = 4 };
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
    const double factor = 1 + direction + (key ^ key >> 16) * 0x1p-32;
    return value + factor * distance * (value == 0 ? 1 : fabs(value));
}

// The formula with the marked inputs moved. With `skips_steps`, the step functions keep the values
// that they have in `values`. A test for equality always does: in if(m == 1, 2, 3), any move of m
// would fail the test, and all sides would agree on 3.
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

// Whether moving the marked inputs, one way or the other, gets rid of the NaN. Reaching another
// branch does not count, so the step functions keep their values, which must be those at the point.
static Effect effect_of_move(const Approach *a) {
    const double ahead = value_beside(a, FARTHEST, 0, true).value,
                 behind = value_beside(a, -FARTHEST, 0, true).value;
    if (isfinite(ahead) || isfinite(behind))
        return GIVES_NUMBER;
    return isnan(ahead) && isnan(behind) ? GIVES_NAN : GIVES_INFINITY;
}

// Marks the nodes of one kind as moved, and no others. A parameter may be an exponent that must
// stay whole, as n in (-1)^n. So a parameter is moved only if moving it alone gets rid of the NaN.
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

// The mean over the sides, at the nearest distance that rounding allows. It is NaN unless the sides
// agree, or their spread shrinks with the distance, as it does where the limit is 0.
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

// Whether the fault is a division by zero, or a function of zero such as log(0). An overflow, or
// the root of a negative number, has no limit to look for.
static bool is_at_zero(const Graph *graph, NodeId fault, const Rounded *values) {
    const Node *node = graph_at(graph, fault);
    return node->op >= OP_DIVIDE && node->op <= OP_CALL2 &&
           values[node->operand[node->op == OP_DIVIDE]].value == 0;
}

// Tries moving each kind of input in turn. Time is first, because a singular start such as y'/t at
// t = 0 is approached in time. If neither it nor the states help, the zero may come from an `if`
// that chooses between fixed values, or from a parameter.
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
