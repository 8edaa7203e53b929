// Proves that a state such as c in c' = -c/(1 + c) cannot go negative: it does not start so, its
// rate at c = 0 is not negative whatever the other states are, and no event sets it below zero.
#ifndef SOLVER_GUARDS_SIGNS_H
#define SOLVER_GUARDS_SIGNS_H

#include "solver/guards/formulas.h"

typedef struct {
    const double *initial; // the states at the start of the run
    bool is_known;
    // True if it cannot go negative. Only the parameters that events set need an entry.
    bool *of_state, *of_parameter;
} Signs;

// Begins a run. `y` must outlive it, and the system must hold the parameters that it starts with.
void signs_start(Signs *signs, const Formulas *f, const double *y);
// Proves what it can, once in a run. Returns the widest box, narrowed by the proven signs.
Box signs_prove(Signs *signs, Formulas *f, const Workspace *w);

#endif
