// On y' = y, backward Euler with a step of 100 shrinks y, and while y is below atol the error
// estimate does not object. This finds growing modes among the eigenvalues of the Jacobian, and
// keeps the step short enough to follow them. It is costly, so only strict runs use it.
#ifndef SOLVER_GUARDS_GROWTH_H
#define SOLVER_GUARDS_GROWTH_H

#include "solver/schemes/scheme.h"

#include <gsl/gsl_eigen.h>

typedef struct {
    Arena *arena;
    gsl_eigen_nonsymm_workspace *solver; // made on first use
    double *matrix, *eigenvalues;
    uint64_t operations;

    // From the last time that the eigenvalues were sought (a *look*):
    double rate; // the size of the fastest eigenvalue that grows, or 0
    double t, k;
    uint64_t steps;
} GrowthGuard;

static inline void growth_restart(GrowthGuard *guard) {
    guard->rate = guard->k = 0;
}

// The longest step that follows every growing mode at the candidate.
double growth_longest_step(GrowthGuard *guard, Workspace *w, const PlannedStep *step);

#endif
