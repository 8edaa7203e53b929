// A method's formula knows nothing of bounds at zero, surfaces or, in some cases, constraints, and
// leaves a state off them by its error. These put it back.
#ifndef SOLVER_SCHEMES_RESTRICT_H
#define SOLVER_SCHEMES_RESTRICT_H

#include "solver/workspace/workspace.h"

bool restrict_candidate_in_full(Workspace *w, double t, bool is_off_constraints);

// The last thing that an attempt does. A state that has gone clearly below zero stays there, so
// that the step can be cut where it crossed.
static inline Outcome restrict_candidate(Workspace *w, double t, bool is_off_constraints) {
    w->candidate.was_moved = w->candidate.goes_below_zero = false;
    return (field_is_system(&w->field) && !(is_off_constraints && w->constraints)) ||
                   restrict_candidate_in_full(w, t, is_off_constraints)
               ? DONE
               : FAILED;
}

void restrict_state_in_full(Workspace *w, double t, double *y);

// For a state from the polynomial of a step. The run is not disturbed, even if this fails.
static inline void restrict_state(Workspace *w, double t, double *y) {
    if (w->constraints || !field_is_system(&w->field))
        restrict_state_in_full(w, t, y);
}

#endif
