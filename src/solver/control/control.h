// What the controls share. Each is a `Control` record (system/method.h) in a file of its own.
#ifndef SOLVER_CONTROL_CONTROL_H
#define SOLVER_CONTROL_CONTROL_H

#include "solver/control/stepper.h"

// Records the end of the run.
static inline Outcome control_fail(Stepper *stepper, Cause cause, double step) {
    stepper->workspace.failure.cause = cause;
    stepper->workspace.failure.step = step;
    return FAILED;
}

static inline Outcome control_attempt(Stepper *stepper, const PlannedStep *step) {
    return stepper->scheme->attempt(stepper->scheme_state, stepper->clock.t, step);
}

static inline void control_accept(Stepper *stepper, const PlannedStep *step) {
    stepper->scheme->accept(stepper->scheme_state);
    clock_advance(&stepper->clock, step);
    stepper->step = *step;
    stepper->has_polynomial = false;
    stepper->workspace.work.steps++;
    stepper->workspace.work.steps_by[stepper->workspace.candidate.method]++;
}

static inline bool control_can_advance(const Stepper *stepper) {
    return step_advances(stepper->clock.position, stepper->step_size, stepper->clock.unit);
}

// Records the rejection, and the state with the largest error as this control measures it.
void control_blame(Workspace *w, Rejection rejection);
// Counts a rejected attempt and shrinks the step size by `factor`. Fails if it cannot shrink.
Outcome control_reject(Stepper *stepper, const PlannedStep *step, double factor);
// Counts time from here, so that a fast transient after a late event can be resolved.
void control_move_origin(Stepper *stepper, double unit, bool on_grid);
// A step at which backward Euler's error is well within these weights. The system must hold f at
// the current state. Overwrites the first vector of the scratch.
double control_first_step(Stepper *stepper, const double *weight);

#endif
