// Smooth control: any step size, to the tolerances rtol and atol.
#ifndef SOLVER_CONTROL_SMOOTH_H
#define SOLVER_CONTROL_SMOOTH_H

#include "solver/stepper.h"

// An estimate that asks for a greater cut comes from a step too long for it to be believed.
#define LEAST_RATIO 0.1
// Of whether the tolerance can be met. That changes slowly, and costs a pass over the states.
enum { STEPS_BETWEEN_CHECKS = 64 };

void smooth_restart(Stepper *stepper);
bool smooth_step(Stepper *stepper);

#endif
