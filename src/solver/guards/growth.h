// A long implicit step damps a mode that ought to grow, and the error estimate is content while the
// mode is small. This finds such modes among the eigenvalues of the Jacobian, and keeps the step
// short enough to follow them. It is dear, and serves strict runs only.
#ifndef SOLVER_GUARDS_GROWTH_H
#define SOLVER_GUARDS_GROWTH_H

#include "solver/schemes/scheme.h"

#include <gsl/gsl_eigen.h>

typedef struct {
    Arena *arena;
    gsl_eigen_nonsymm_workspace *solver; // made on first use
    double *matrix, *eigenvalues;
    uint64_t operations;

    // As last looked at:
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
