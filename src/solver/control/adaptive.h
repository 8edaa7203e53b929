// Adaptive control, which a config calls "smooth": any step size, to the tolerances rtol and atol.
//
// A vector lane can stand in for it over steps that are *plain*: nothing comes of them but the next
// step. What follows is the hand-over.
#ifndef SOLVER_CONTROL_ADAPTIVE_H
#define SOLVER_CONTROL_ADAPTIVE_H

#include "solver/control/stepper.h"
#include "solver/schemes/predictive.h"

// An estimate that asks for a greater cut comes from a step too long for it to be believed.
#define LEAST_RATIO 0.1
// Of whether the tolerance can be met. That changes slowly, and costs a pass over the states.
enum { STEPS_BETWEEN_CHECKS = 64 };

// How many plain steps can pass before something falls due by their count; under
// STEPS_BETWEEN_CHECKS.
double adaptive_plain_steps(const Stepper *stepper, const GuardBounds *guards);

// Where some plain steps have left a run.
typedef struct {
    int steps, rejected;
    const double *stiffness; // of each step
    double position, t, step_size;
    Predictive control;
} PlainSteps;

void adaptive_catch_up(Stepper *stepper, const PlainSteps *taken);

#endif
