// Factorises I - gamma J and solves with it, by whichever solver the plan names.
//
// The row of a constraint is that of -J alone. So it keeps its scale however short the step, and
// gamma = 0 gives the matrix that solves the constraints with the other states fixed.
#ifndef SOLVER_LINEAR_LINEAR_H
#define SOLVER_LINEAR_LINEAR_H

#include "solver/linear/plan.h"
#include "solver/system/outcome.h"

typedef struct {
    void *(*create)(Arena *arena, const LinearPlan *plan);
    // Drops what earlier matrices taught it, so that no run depends on the one before. May be NULL.
    void (*reset)(void *solver);
    // A pivot that is zero or not finite is REJECT_SINGULAR, and names its state.
    Rejection (*factor)(void *solver, double gamma, const double *jacobian, size_t *state);
    void (*solve)(void *solver, double *x);
    // Of the present factors. NULL if they are full.
    size_t (*entries)(const void *solver);
} LinearSolver;

// A row of the matrix is `identity` times that of I, less `gamma` times that of J.
typedef struct {
    double identity, gamma;
} RowWeights;

static inline RowWeights row_weights(const Pattern *pattern, size_t row, double gamma) {
    return row_is_algebraic(pattern, row) ? (RowWeights){0, 1} : (RowWeights){1, gamma};
}

// The factors of one pattern, with the solvers that have made them.
typedef struct {
    Arena *arena;
    const Registers *registers; // for an unrolled plan, whose Jacobian must lie in them
    double *operations;         // where the libraries' work is added up, roughly
    const LinearPlan *plan;
    LinearKind kind;                  // that made the present factors
    void *solvers[LINEAR_KIND_COUNT]; // made on first use
} Linear;

void linear_start(Linear *linear, const LinearPlan *plan);
Rejection linear_factor(Linear *linear, double gamma, const double *jacobian, size_t *state);
// Replaces the right side `x` with the solution.
void linear_solve(Linear *linear, double *x);

#endif
