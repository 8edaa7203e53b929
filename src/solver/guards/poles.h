// Finds a pole inside a step, from the signs of the denominators at its two ends. A denominator may
// also pass through zero harmlessly, as that of sin(x)/x does.
#ifndef SOLVER_GUARDS_POLES_H
#define SOLVER_GUARDS_POLES_H

#include "solver/guards/formulas.h"
#include "solver/schemes/scheme.h"

typedef struct {
    bool is_needed;         // some denominator can change sign in this run
    double *before, *after; // by denominator
    double *jump;           // two vectors
} PoleGuard;

void poles_start(PoleGuard *poles, Formulas *f, const Settings *settings);
// The system must hold the current state.
void poles_restart(PoleGuard *poles, const Workspace *w, double t);
// The fraction of the step that lies before a pole; 1 if there is none.
double poles_judge(PoleGuard *poles, Formulas *f, Workspace *w, double t, const PlannedStep *step);

static inline void poles_accept(PoleGuard *poles) {
    double *const reached = poles->after;
    poles->after = poles->before;
    poles->before = reached;
}

#endif
