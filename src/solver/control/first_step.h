// The step to try when nothing is known but the state and its derivative.
#ifndef SOLVER_CONTROL_FIRST_STEP_H
#define SOLVER_CONTROL_FIRST_STEP_H

#include "solver/stepper.h"

// A step at which backward Euler's error is well within the workspace's weights. The system must
// hold f at the current state.
double first_step(Stepper *stepper);

#endif
