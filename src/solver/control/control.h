// What the three ways to choose steps share.
#ifndef SOLVER_CONTROL_CONTROL_H
#define SOLVER_CONTROL_CONTROL_H

#include "solver/stepper.h"

// Records the end of the run, and returns false.
static inline bool control_fail(Stepper *stepper, Cause cause, double step) {
    stepper->workspace.failure.cause = cause;
    stepper->workspace.failure.step = step;
    return false;
}

static inline bool control_attempt(Stepper *stepper, const Step *step) {
    return stepper->scheme->attempt(stepper->scheme_state, stepper->clock.t, step);
}

static inline void control_accept(Stepper *stepper, const Step *step) {
    stepper->scheme->accept(stepper->scheme_state);
    clock_advance(&stepper->clock, step);
    stepper->step = *step;
    stepper->workspace.work.steps++;
    stepper->workspace.work.steps_by[stepper->workspace.method]++;
}

static inline bool control_can_advance(const Stepper *stepper) {
    return stride_advances(stepper->clock.position, stepper->stride, stepper->clock.unit);
}

// Records the trouble, and the state with the largest error as this control measures it.
void control_blame(Workspace *w, Trouble trouble);
// Counts a rejected attempt and shrinks the stride by `factor`. False if it cannot shrink.
bool control_reject(Stepper *stepper, const Step *step, double factor);
// Counts time from here, so that a fast transient after a late event can be resolved.
void control_move_origin(Stepper *stepper, double unit);

#endif
