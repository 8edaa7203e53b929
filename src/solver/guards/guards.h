// An error estimate knows only the samples that the method has taken. The guards read the equations
// themselves, to find what those would miss. Each has a file of its own; this one calls them in
// turn. They give limits, and the control decides.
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
    ForcingGuard forcing, surfaces; // the second is made once something slides
    GrowthGuard growth;
    bool judges;         // some guard looks at each candidate
    bool signs_in_force; // each restricted state that provably cannot go negative has a bound
    double *floor;       // as GuardBounds has it: 0 for a state that is restricted or has a bound
    int rejections_in_a_row;

    double growth_limit, forcing_limit; // on the next step
    uint64_t forcing_limit_until;       // in steps
    uint64_t features_met;              // steps that the forcing guard has shortened
} Guards;

// The guards must not move in memory afterwards.
void guards_create(Arena *arena, Guards *guards, Workspace *w);
// Begins the workspace's run, under any control. `y` must outlive it.
void guards_start(Guards *guards, const double *y);

// The rest are for a control that has tolerances.
// The system must hold the current state, and f there.
void guards_restart(Guards *guards, double t);

double guards_judge_candidate(Guards *guards, double t, const PlannedStep *step);
// For a candidate within its tolerance: the fraction of the step to try instead, or 1 if it stands.
static inline double guards_judge(Guards *guards, double t, const PlannedStep *step) {
    return guards->judges ? guards_judge_candidate(guards, t, step) : 1;
}

void guards_reject(Guards *guards, double t, const PlannedStep *step);

static inline void guards_accept(Guards *guards, const PlannedStep *step) {
    guards->rejections_in_a_row = 0;
    poles_accept(&guards->poles);
    if (guards->tolerance.automatic)
        tolerance_follow(&guards->tolerance, step->t, step->k);
}

static inline double guards_longest_step(const Guards *guards) {
    const bool is_limited = guards->workspace->work.steps < guards->forcing_limit_until;
    return smaller(is_limited ? guards->forcing_limit : INFINITY, guards->growth_limit);
}

// One rejection is usual. More in a row may come from noise in the rates, which is then measured.
enum { QUIET_REJECTIONS = 1 };

// Within these, no guard has anything to do, so a lane can take steps without asking.
typedef struct {
    double due;                 // the count of steps at which one has
    double step_size;           // the longest
    const double *low, *high;   // by state: of its size at the end of a step. NULL for any
    const double *floor;        // by state: of its value at any stage. NULL for any
    const double *denominators; // whose signs must stay as they are here. NULL for any
    int rejections;             // so far in a row, of which there may be up to QUIET_REJECTIONS
} GuardBounds;

GuardBounds guards_bounds(const Guards *guards);
// After such steps: the rejections in a row, and the denominators, `stride` apart.
void guards_catch_up(Guards *guards, int rejections, const double *denominators, size_t stride);

// A count of operations, for budgets.
uint64_t guards_work(const Guards *guards);

#endif
