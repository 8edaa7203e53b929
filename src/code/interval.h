// Interval arithmetic on a graph: bounds on every value that a node can take.
//
// The bounds only guide the choice of steps, so they are not rounded outward and may be off in the
// last bit. Points where an operation has no value are left out: sqrt of [-1, 4] is [0, 2]. Zero
// times anything, even infinity, is zero.
#ifndef CODE_INTERVAL_H
#define CODE_INTERVAL_H

#include "code/cone.h"

typedef struct {
    double low, high;
} Interval;

#define ANY_NUMBER ((Interval){-INFINITY, INFINITY})
#define NOT_NEGATIVE_NUMBER ((Interval){0, INFINITY})

static inline Interval interval_at(double x) {
    return (Interval){x, x};
}
static inline Interval interval_between(double a, double b) {
    return (Interval){smaller(a, b), larger(a, b)};
}
static inline double interval_width(Interval x) {
    return x.high == x.low ? 0 : x.high - x.low;
}
static inline bool interval_is_zero(Interval x) {
    return x.low == 0 && x.high == 0;
}
static inline bool interval_is_within(Interval x, double low, double high) {
    return x.low >= low && x.high <= high;
}
static inline bool interval_has_both_signs(Interval x) {
    return x.low < 0 && x.high > 0;
}
static inline Interval interval_hull(Interval a, Interval b) {
    return (Interval){smaller(a.low, b.low), larger(a.high, b.high)};
}
static inline Interval interval_widen(Interval x, double by) {
    return (Interval){x.low - by, x.high + by};
}
static inline Interval interval_clamp(Interval x, double least, double most) {
    return (Interval){clamp(x.low, least, most), clamp(x.high, least, most)};
}
// The bounds of |x|.
static inline Interval interval_size(Interval x) {
    return (Interval){larger(larger(x.low, -x.high), 0), larger(-x.low, x.high)};
}

// What the inputs range over.
typedef struct {
    Interval time;
    const Interval *states, *parameters;
    const double *modes; // of the switches; NULL releases them all
} Box;

// `bounds` is indexed by node, and must already have the bounds of this node's operands.
Interval interval_of_node(const Graph *graph, NodeId id, const Box *box, const Interval *bounds);
void interval_evaluate(const Graph *graph, NodeList nodes, const Box *box, Interval *bounds);

#endif
