// A step can pass over the pole of 1/(t - 1) with no sample near it. This finds a denominator that
// has changed sign in the step, and tells a pole from a harmless zero, as in sin(x)/x.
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
