// A scheme turns the current state into the next. It neither keeps the time nor judges a step.
// `self` is the scheme's own state, which nothing else looks into.
#ifndef SOLVER_SCHEMES_SCHEME_H
#define SOLVER_SCHEMES_SCHEME_H

#include "solver/system/finished_step.h"
#include "solver/workspace/workspace.h"

typedef struct {
    double k;           // its length; positive
    double t, position; // of its end, in time and on the clock
    bool reaches_limit; // of the clock
    double k_after;     // the length of the step after, for a scheme that looks ahead; or 0
} PlannedStep;

// What the solver.* columns show of the last step. NaN stands for no value.
typedef struct {
    double step, est, nu, curvature, order;
} StepReport;

typedef struct Scheme {
    // Writes the programs that it needs for a model, which threads then share. May be NULL.
    void (*prepare)(struct SolverCode *code);
    // Returns `self`, which then serves any number of runs in this workspace.
    void *(*create)(Arena *arena, Workspace *w);
    // Begins a run, and takes over the workspace.
    void (*start)(void *self);
    // Forgets all but the current state. `f` is the derivative there, or NULL if it has no value.
    void (*restart)(void *self, const double *f);
    // Fills in the workspace's candidate, or records the rejection. The state stays as it is.
    Outcome (*attempt)(void *self, double t, const PlannedStep *step);
    // Makes the candidate the current state.
    void (*accept)(void *self);
    // Gives the step just accepted its polynomial. Called at most once, before the next attempt.
    void (*find_polynomial)(void *self, FinishedStep *step);
    void (*report)(const void *self, StepReport *report);

    // For adaptive control: the next step over the last, of length k, once that has been accepted
    // or rejected. The rejection is REJECT_ERROR only if there was an estimate.
    double (*ratio_after_accepting)(void *self, double k);
    double (*ratio_after_rejecting)(void *self);
    // And its first step over that of backward Euler, which a higher order can exceed; 0 means 1.
    double first_step_factor;
    // For a lane that takes steps by itself: how many it may take before the scheme could change
    // its method, and then the stiffness of each that it took. Both may be NULL.
    int (*plain_steps)(const void *self);
    void (*note_plain_step)(void *self, double stiffness);

    // For halving and doubling: the paper's EST of the last attempt.
    double (*estimate)(const void *self);

    // For a fixed step: whether it needs the step's k_after.
    bool looks_ahead;
} Scheme;

#endif
