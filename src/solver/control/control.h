// The three ways to choose steps, and what they share.
#ifndef SOLVER_CONTROL_CONTROL_H
#define SOLVER_CONTROL_CONTROL_H

#include "solver/stepper.h"

bool fixed_step(Stepper *stepper);
bool halve_double_step(Stepper *stepper);
bool smooth_step(Stepper *stepper);

// Sets the weights from the current state.
void smooth_weigh(Workspace *w);
// A step at which backward Euler's error is well within the workspace's weights. The history must
// have just been restarted.
double first_step(Workspace *w, double t);

// A further squared error for the candidate of a step from `t`, where states are held at zero.
double held_error(Workspace *w, double t, const Step *step);

// Records the end of the run, and returns false.
static inline bool control_fail(Stepper *stepper, Cause cause, double step) {
    stepper->workspace.failure.cause = cause;
    stepper->workspace.failure.step = step;
    return false;
}

static inline void control_accept(Stepper *stepper, const Step *step) {
    stepper->scheme->accept(&stepper->workspace);
    clock_advance(&stepper->clock, step);
    stepper->step = *step;
    stepper->workspace.work.steps++;
}

// Records the trouble, and the state with the largest error as this control measures it.
void control_blame(Workspace *w, Trouble trouble);
// Counts a rejected attempt and shrinks the stride by `factor`. False if it cannot shrink.
bool control_reject(Stepper *stepper, const Step *step, double factor);
// Whether the stride still moves the clock.
bool control_can_advance(const Stepper *stepper);

#endif
