// Puts a state on the algebraic equations, by moving only their unknowns. That is an implicit step
// of length zero.
//
// It has its own factors, and restores the Jacobian and the counts of work. So the steps of a run
// are the same whichever rows are written. The system's `y` and `f` are overwritten.
#ifndef SOLVER_NEWTON_CONSTRAINTS_H
#define SOLVER_NEWTON_CONSTRAINTS_H

#include "solver/newton/equation.h"

typedef struct Constraints {
    Newton newton;
    LinearPlan plan;
    double *start, *jacobian; // set aside
} Constraints;

Constraints *constraints_create(Arena *arena, Workspace *w);
void constraints_start(Constraints *constraints);

// These leave `y` as it was if they return false, and record the rejection.

// For a state that is nearly there.
bool constraints_project(Constraints *constraints, double t, double *y);
// For one that is only a guess.
bool constraints_solve(Constraints *constraints, double t, double *y);

// At a state on the constraints, where f has been evaluated: replaces each residual in the system's
// `f` with the slope of its unknown. Evaluate f again before taking a Jacobian.
void constraints_find_slope(Constraints *constraints, double t);

#endif
