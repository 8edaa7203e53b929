// The equation of an implicit step,  y - gamma f(t, y) = base,  and the parts of Newton's method
// that every way of solving it shares. For a constraint it is  f(t, y) = 0. The iterate is the
// system's own `y`.
#ifndef SOLVER_NEWTON_EQUATION_H
#define SOLVER_NEWTON_EQUATION_H

#include "solver/newton/matrix.h"

#include <math.h>

typedef struct {
    Workspace *workspace;
    System *system;
    const Bounds *bounds;
    NewtonMatrix matrix;

    double t, gamma; // gamma has the sign of the direction of time
    double *base;

    double factored_gamma; // 0 while there are no factors
    int age;               // of the factors, in solves
    double rate;           // the square of the contraction last seen

    bool *is_pinned; // by state: the factors were made with it pinned to zero
    double *correction;
    double *spare; // two vectors
    double *peak;  // by state: its largest size so far, for the damped iteration
} Newton;

void newton_create(Arena *arena, Newton *newton, Workspace *w);
void newton_start(Newton *newton);

static inline void newton_forget(Newton *newton) {
    newton->factored_gamma = 0;
}

// With factors made for an older gamma, a correction is right for slow modes, but stiff modes need
// it scaled by old gamma / new gamma. This scale lies between the two.
static inline double newton_drift_scale(const Newton *newton) {
    return 2 * newton->factored_gamma / (newton->gamma + newton->factored_gamma);
}

// Evaluates f at the iterate.
static inline void newton_evaluate(Newton *newton) {
    newton->workspace->work.rhs_evals++;
    field_evaluate(&newton->workspace->field, newton->t);
}

// Factorises at the iterate, where f must have been evaluated.
bool newton_factor(Newton *newton);
// A projected state (sliding/bounds.h) that is at zero, and that the equation would take below, is
// pinned: its equation becomes y = 0. This tells whether the factors pin the same states as the
// iterate does. f must have been evaluated.
bool newton_pins_the_same(const Newton *newton);
// The Newton correction at the iterate, where f must have been evaluated.
void newton_correction(Newton *newton, double *correction);
// Whether the residual there is no more than the rounding in its own terms.
bool newton_at_rounding(const Newton *newton);
// Records the rejection and drops the factors. Returns false.
bool newton_give_up(Newton *newton, Rejection rejection, size_t state);

// The relative error that a full solve leaves, squared: 14 digits, a little above rounding.
#define FULL_TOLERANCE 1e-28
// However fast it has converged, no iteration is trusted to gain more than this, squared.
#define FULL_BEST_RATE 1e-6
// A state counts as at least this large, so that one at zero can converge. A change of 14 digits
// less is still a normal number.
#define LEAST_STATE_SIZE 1e-290

// A change relative to the state's size at both ends of the step, since it may be zero at one.
static inline double relative_change(double change, double y, double y_n) {
    return change / (fabs(y) + fabs(y_n) + LEAST_STATE_SIZE);
}

#endif
