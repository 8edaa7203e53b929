// Solves  y - gamma f(t, y) = base  by Newton's method, reusing the factors of I - gamma J.
//
// The iterate is the system's own `y`: it holds the first guess before a call and the solution
// after. A solve that returns false leaves the trouble in the failure record.
#ifndef SOLVER_NEWTON_NEWTON_H
#define SOLVER_NEWTON_NEWTON_H

#include "solver/linear/linear.h"
#include "solver/newton/differences.h"
#include "solver/outcome.h"
#include "solver/settings.h"

typedef struct {
    System *system;
    const Settings *settings;
    Work *work;
    Failure *failure;
    Linear linear;
    Differences differences;

    double t, gamma; // the equation; gamma has the sign of the direction of time
    double *base;

    double factored_gamma; // 0 while there are no factors

    int age;     // in solves
    double rate; // the square of the contraction last seen

    double *correction;
    double *spare, *peak; // for the damped iteration
} Newton;

void newton_create(Arena *arena, Newton *newton, System *system, Work *work, Failure *failure);
// Begins a run.
void newton_start(Arena *arena, Newton *newton, const Settings *settings);

static inline void newton_forget(Newton *newton) {
    newton->factored_gamma = 0;
}

// To a small part of the tolerance, in a few iterations or not at all: for smooth control.
bool newton_solve_within(Newton *newton, const double *weight);
// To rounding, so that the result is the method's own. Falls back on damped steps from `y_n`.
bool newton_solve_fully(Newton *newton, const double *y_n);
// One iteration from `y_n`, with the Jacobian there.
bool newton_solve_linearly(Newton *newton, const double *y_n);

// The parts that the iterations share.

// Evaluates f at the iterate.
static inline void newton_evaluate(Newton *newton) {
    newton->work->rhs_evals++;
    newton->system->evaluate(newton->system->context, newton->t);
}

// Factorises at the iterate, where f must have been evaluated.
bool newton_factor(Newton *newton);
// The Newton correction at the iterate, where f must have been evaluated.
void newton_correction(Newton *newton, double *correction);
// Whether the residual there is no more than the rounding in its own terms.
bool newton_at_rounding(const Newton *newton);
// Records the trouble, or that f is not finite if that lies behind it. Returns false.
bool newton_give_up(Newton *newton, Trouble trouble, size_t state);
// Full Newton steps from `y_n`, shortened until they make progress.
bool newton_solve_damped(Newton *newton, const double *y_n);

// A change relative to the state, which may pass through zero but not at both ends of a step.
static inline double relative_change(double change, double y, double y_n) {
    return change / (fabs(y) + fabs(y_n) + 1e-290);
}

// The relative error that a full solve leaves, squared.
#define FULL_TOLERANCE 1e-28
// However fast it has converged, no iteration is trusted to gain more than this, squared.
#define FULL_BEST_RATE 1e-6

#endif
