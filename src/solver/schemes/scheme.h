// A scheme turns the current state into the next. It neither keeps the time nor judges a step.
// `self` is the scheme's own state, which nothing else looks into.
#ifndef SOLVER_SCHEMES_SCHEME_H
#define SOLVER_SCHEMES_SCHEME_H

#include "solver/workspace.h"

// One step, as planned.
typedef struct {
    double k;           // its length; positive
    double t, position; // of its end, in time and on the clock
    bool lands;         // on the clock's limit
    double k_after;     // the length of the step after, for a scheme that looks ahead; or 0
} Step;

// What the solver.* columns show of the last step. NaN stands for no value.
typedef struct {
    double step, est, nu, curvature, order;
} StepReport;

typedef struct Scheme {
    // Writes the programs that it needs for a model, which threads then share. May be NULL.
    void (*prepare)(struct SolverCode *code);
    // Returns `self`, which then serves any number of runs in this workspace.
    void *(*create)(Arena *arena, Workspace *w);
    // Begins a run: points the workspace's `state` and `deviation` at vectors of its own.
    void (*start)(void *self);
    // Forgets all but the current state. `f` is the derivative there, or NULL if it has no value.
    void (*restart)(void *self, const double *f);
    // Leaves a candidate in the system's `y`, or returns false with the trouble recorded. The
    // current state stays as it is. If it is left to a lane, it returns false and is called again.
    bool (*attempt)(void *self, double t, const Step *step);
    // Makes the candidate the current state.
    void (*accept)(void *self);
    // The state `back` before the end of the step just accepted, until the next attempt.
    void (*interpolate)(void *self, double back, double *y);
    void (*report)(const void *self, StepReport *report);

    // For smooth control: the next step over the last, of length k, once that has been accepted or
    // rejected. After a rejection, the trouble is TROUBLE_ERROR only if there was an estimate.
    double (*ratio_after_accepting)(void *self, double k);
    double (*ratio_after_rejecting)(void *self);
    // And its first step over that of backward Euler, which a higher order can exceed; 0 means 1.
    double first_step_factor;
    // For a lane that controls steps by itself (lane_control.h): how many it may take before the
    // scheme could change its method, and then the stiffness of each that it took. Both may be
    // NULL.
    int (*plain_steps)(const void *self);
    void (*note_plain_step)(void *self, double stiffness);
    // For halving and doubling: the paper's EST of the last attempt.
    double (*estimate)(const void *self);
    // For a fixed step: whether it needs the step's k_after.
    bool looks_ahead;
} Scheme;

#endif
