// Which states cannot go negative: those whose rate is not negative where they are zero, whatever
// the others are, and that no event can set below zero.
#ifndef SOLVER_GUARDS_SIGNS_H
#define SOLVER_GUARDS_SIGNS_H

#include "solver/guards/formulas.h"

typedef struct {
    const double *initial; // the states at the start of the run
    bool is_known;
    // True if it cannot go negative. Of the parameters, only those that events set are in question.
    bool *of_state, *of_parameter;
} Signs;

// Begins a run. `y` must outlive it, and the system must hold the parameters that it starts with.
void signs_start(Signs *signs, const Formulas *f, const double *y);
// Proves what it can, unless that has been done in this run. Returns the widest box that the signs
// leave.
Box signs_prove(Signs *signs, Formulas *f, const Workspace *w);

#endif
