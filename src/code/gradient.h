// The gradient of each switch's g, worked out in the middle of a run. They are copied into a graph
// of their own, since the model's is sealed and shared, and are interpreted from there. So a run
// that never asks for them pays nothing.
#ifndef CODE_GRADIENT_H
#define CODE_GRADIENT_H

#include "code/pattern.h"
#include "code/rounding.h"

typedef struct {
    uint32_t state;
    double value;
} NormalEntry;

// The derivatives of a g at a point.
typedef struct {
    LIST(NormalEntry) entries; // by the states, without zeros
    double drift;              // by the time
} Normal;

typedef struct {
    Arena *arena;
    Graph graph;
    const NodeId *formulas, *by_time; // by switch
    Pattern pattern;                  // a row for each switch, of the states that it depends on
    const NodeId *by_state;           // by entry of the pattern
    Cone cone;
    Rounded *values; // by node
} Gradients;

// `switches` are the HOLD nodes of `graph`, in the order of their modes.
Gradients *gradients_create(Arena *arena, const Graph *graph, NodeList switches);
Rounded gradients_read_g(Gradients *gradients, size_t index, GraphPoint point);
void gradients_find_normal(Gradients *gradients, size_t index, GraphPoint point, Normal *normal);
// Whether the switch's g is linear in the states and the time.
bool gradients_are_constant(const Gradients *gradients, size_t index);

static inline double normal_dot(const Normal *normal, const double *x) {
    double sum = 0;
    for (size_t e = 0; e < normal->entries.count; e++)
        sum += normal->entries.items[e].value * x[normal->entries.items[e].state];
    return sum;
}

// 1 if they point the same way, -1 if opposite ways, and otherwise 0; also for a zero or a NaN.
int normal_orientation(const Normal *a, const Normal *b);

#endif
