// What smooth control learns from the equations themselves, beyond the samples that a method takes.
// Each guard has a file of its own; this one calls them in turn.
#ifndef SOLVER_GUARDS_GUARDS_H
#define SOLVER_GUARDS_GUARDS_H

#include "solver/guards/forcing.h"
#include "solver/guards/growth.h"
#include "solver/guards/poles.h"
#include "solver/guards/tolerance.h"

typedef struct {
    Workspace *workspace;
    Formulas formulas;
    Signs signs;
    Tolerance tolerance;
    PoleGuard poles;
    ForcingGuard forcing;
    GrowthGuard growth;

    bool judges;         // some guard looks at each candidate
    bool signs_in_force; // the delicate states that cannot go negative are treated as nonnegative
    int failures_in_a_row;
    double growth_limit, forcing_limit; // on the next step
    uint64_t forcing_limit_until;       // in steps
    uint64_t features_met;              // steps that the forcing guard has shortened
} Guards;

// The guards must not move in memory afterwards.
void guards_create(Arena *arena, Guards *guards, Workspace *w);
// Begins a run. `y` must outlive it.
void guards_start(Guards *guards, const Settings *settings, const double *y);
// The system must hold the current state, and f there.
void guards_restart(Guards *guards, double t);

double guards_judge_candidate(Guards *guards, double t, const Step *step);
// For a candidate within its tolerance: the share of the step to try instead, or 1 if it stands.
static inline double guards_judge(Guards *guards, double t, const Step *step) {
    return guards->judges ? guards_judge_candidate(guards, t, step) : 1;
}

void guards_reject(Guards *guards, double t, const Step *step);

static inline void guards_accept(Guards *guards, const Step *step) {
    guards->failures_in_a_row = 0;
    poles_accept(&guards->poles);
    if (guards->tolerance.automatic)
        tolerance_follow(&guards->tolerance, step->t, step->k);
}

static inline double guards_longest_step(const Guards *guards) {
    const bool is_limited = guards->workspace->work.steps < guards->forcing_limit_until;
    return smaller(is_limited ? guards->forcing_limit : INFINITY, guards->growth_limit);
}

// A count of operations, for budgets.
uint64_t guards_work(const Guards *guards);

#endif
