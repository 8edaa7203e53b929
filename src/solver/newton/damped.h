// The last resort of a step that may not shrink: a new Jacobian at every iteration, and
// Deuflhard's test of progress, which asks that the next correction be smaller than this one.
#ifndef SOLVER_NEWTON_DAMPED_H
#define SOLVER_NEWTON_DAMPED_H

#include "solver/newton/equation.h"

// Full Newton steps from `y_n`, shortened until they make progress.
bool newton_solve_damped(Newton *newton, const double *y_n);

#endif
