// Newton's method for an implicit step, reusing the factors of I - gamma J.
//
// The system's `y` holds the first guess before a call and the solution after. A solve that returns
// false leaves the rejection in the failure record.
#ifndef SOLVER_NEWTON_NEWTON_H
#define SOLVER_NEWTON_NEWTON_H

#include "solver/newton/equation.h"

// To a small part of the tolerance, in a few iterations or not at all: for adaptive control.
bool newton_solve_within(Newton *newton, const double *weight);
// To rounding, so that only the method's own error is left. Falls back on damped steps from `y_n`.
bool newton_solve_fully(Newton *newton, const double *y_n);
// One iteration from `y_n`, with the Jacobian there.
bool newton_solve_linearly(Newton *newton, const double *y_n);

#endif
