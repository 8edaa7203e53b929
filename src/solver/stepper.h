// A scheme under step control. It offers two things: take a step, and interpolate within it.
#ifndef SOLVER_STEPPER_H
#define SOLVER_STEPPER_H

#include "solver/schemes/scheme.h"
#include "solver/schemes/stability.h"

typedef struct {
    Arena *arena;
    Workspace workspace;
    const Scheme *scheme;
    Clock clock;
    Step step;     // the last step taken
    double stride; // of the next, in the clock's units; adaptive control only

    // Smooth control
    int steps_at_order;
    Oscillation oscillation;
} Stepper;

void stepper_create(Arena *arena, Stepper *stepper, System *system);
// Begins a run from `y`. `settings` must outlive it. A restart must follow before the first step.
void stepper_start(Stepper *stepper, const Settings *settings, const double *y);
// Goes back to `position` inside the last step, and to `y`. A restart must follow.
void stepper_cut(Stepper *stepper, double position, double t, const double *y);

// These return false when the run has failed; the workspace's failure record says why.

// Forgets the past, as a start or a discontinuity demands.
bool stepper_restart(Stepper *stepper);
// One accepted step, not past the clock's limit.
bool stepper_step(Stepper *stepper);

// The step that will be tried first.
Step stepper_plan(const Stepper *stepper);
// The state `back` before the end of the last step.
void stepper_interpolate(Stepper *stepper, double back, double *y);
StepReport stepper_report(const Stepper *stepper);

static inline double *stepper_state(const Stepper *stepper) {
    return stepper->workspace.history.phi;
}

#endif
