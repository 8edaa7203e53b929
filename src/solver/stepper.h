// A scheme under step control. It offers two things: take a step, and interpolate within it.
#ifndef SOLVER_STEPPER_H
#define SOLVER_STEPPER_H

#include "base/list.h"
#include "solver/control/clock.h"
#include "solver/guards/guards.h"
#include "solver/schemes/scheme.h"

typedef struct {
    const Scheme *scheme;
    void *state;
} SchemeInstance;

typedef struct {
    Arena *arena;
    Workspace workspace;
    const Scheme *scheme;
    void *scheme_state;
    LIST(SchemeInstance) instances; // of the schemes that earlier runs have used
    Guards guards;                  // under smooth control
    Clock clock;
    Step step;       // the last one taken
    double stride;   // of the next, in the clock's units; adaptive control only
    bool awaits;     // a step has been begun, and its attempt is left to a lane
    double *scratch; // two vectors, for the controls
} Stepper;

void stepper_create(Arena *arena, Stepper *stepper, System *system);
// Begins a run from `y`. `settings` must outlive it. A restart must follow before the first step.
void stepper_start(Stepper *stepper, const Settings *settings, const double *y);
// Goes back to `position` inside the last step, and to `y`. A restart must follow.
void stepper_cut(Stepper *stepper, double position, double t, const double *y);

// These return false when the run has failed; the workspace's failure record says why.

// Forgets the past, as a start or a discontinuity demands.
bool stepper_restart(Stepper *stepper);
// One accepted step, not past the clock's limit. Also false if it `awaits`; call it again then.
bool stepper_step(Stepper *stepper);

// The step that will be tried first.
static inline Step stepper_plan(const Stepper *stepper) {
    const Clock *clock = &stepper->clock;
    if (stepper->workspace.settings->control == CONTROL_FIXED)
        return clock_plan_fixed(clock);
    return clock_plan(clock, stepper->stride, clock->position + stepper->stride);
}

// The state `back` before the end of the last step.
void stepper_interpolate(Stepper *stepper, double back, double *y);
StepReport stepper_report(const Stepper *stepper);

static inline double *stepper_state(const Stepper *stepper) {
    return stepper->workspace.state;
}

#endif
