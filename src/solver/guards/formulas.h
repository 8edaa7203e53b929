// Evaluates the system's formulas for the guards: over intervals, or with their rounding errors.
#ifndef SOLVER_GUARDS_FORMULAS_H
#define SOLVER_GUARDS_FORMULAS_H

#include "code/interval.h"
#include "code/rounding.h"
#include "solver/workspace/workspace.h"

typedef struct {
    Arena *arena;
    const System *system;
    const SystemGraph *of;
    Cone cone;
    uint64_t nodes_visited; // a measure of the work

    // All made on first use.
    Interval *bounds; // by node
    Rounded *values;  // by node
    Interval *states, *parameters;
} Formulas;

// Every state may be anything, and t anywhere in the span. The parameters have their values, but
// for those that an event can set. The caller may then narrow `states` and `parameters`.
Box formulas_widest_box(Formulas *f, const Settings *settings);
// The states at `y`, the parameters as they are just now, and the switches held.
Box formulas_point_box(Formulas *f, double t, const double *y);

// These leave their results in `bounds` and in `values`.
void formulas_bound(Formulas *f, NodeList nodes, const Box *box);
Interval formulas_bound_one(Formulas *f, NodeId root, const Box *box);
Rounded formulas_round_one(Formulas *f, NodeId root, double t, const double *y);
void formulas_round_rates(Formulas *f, double t, const double *y);
// The rates and the Jacobian's entries, taking the time and the states as exact.
void formulas_round_operations(Formulas *f, double t, const double *y);

static inline Rounded formulas_rate(const Formulas *f, size_t state) {
    return f->values[f->of->rates[state]];
}

#endif
