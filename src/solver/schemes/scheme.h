// A scheme turns the current state into the next. It neither chooses steps nor keeps the time.
#ifndef SOLVER_SCHEMES_SCHEME_H
#define SOLVER_SCHEMES_SCHEME_H

#include "solver/control/clock.h"
#include "solver/newton/newton.h"
#include "solver/schemes/history.h"

// What the schemes work in, and what they leave for the step control to judge.
typedef struct {
    System *system;
    const Settings *settings;
    double direction;
    Work work;
    Failure failure;
    History history; // its first row is the current state, for every scheme
    Newton newton;
    void *rkf45, *leapfrog; // made on first use

    int order;      // for the next attempt; the error estimate is of order + 1 in the step
    double *weight; // 1 / tolerance by state; under smooth control only

    // Of the last attempt:
    double *predicted;
    double *deviation; // the local error is a multiple of it
    double error;      // the mean square of the weighted local error, under smooth control
    bool filtered;

    double *trend;                    // of the deviation, TREND_ROWS by state
    double filter_weight, weight_tau; // the last one computed, and its step ratio
} Workspace;

// What the solver.* columns show of the last step. NaN stands for no value.
typedef struct {
    double step, est, nu, curvature, order;
} StepReport;

typedef struct Scheme {
    // Begins a run, allocating what it lacks. May be NULL.
    void (*start)(Arena *arena, Workspace *w);
    // Leaves a candidate in the system's `y`, or returns false with the trouble recorded. The
    // current state and its past stay as they are.
    bool (*attempt)(Workspace *w, double t, const Step *step);
    // Makes the candidate the current state.
    void (*accept)(Workspace *w);
    // The state `back` before the end of the last accepted step.
    void (*interpolate)(Workspace *w, double back, double *y);
    void (*report)(const Workspace *w, StepReport *report);
    bool looks_ahead; // needs the step's k_after
} Scheme;

extern const Scheme multistep_scheme, rkf45_scheme, leapfrog_scheme;

// The paper's EST for the last attempt of the multistep scheme, planned as `spacing`.
double multistep_est(const Workspace *w, const Spacing *spacing, int points);

// Evaluates f at the system's `y`. False, with the trouble recorded, if it is not finite.
static inline bool workspace_evaluate(Workspace *w, double t) {
    w->newton.t = t;
    newton_evaluate(&w->newton);
    return all_finite(w->system->f, w->system->size) ||
           newton_give_up(&w->newton, TROUBLE_NOT_FINITE, 0);
}

// False, with the trouble recorded, if the candidate is not finite.
static inline bool workspace_check_candidate(Workspace *w) {
    size_t bad = first_nonfinite(w->system->y, w->system->size);
    if (bad < w->system->size) {
        w->failure.trouble = TROUBLE_OVERFLOW;
        w->failure.state = bad;
        return false;
    }
    keep_nonnegative(w->settings, w->system->y, w->system->size);
    return true;
}

#endif
