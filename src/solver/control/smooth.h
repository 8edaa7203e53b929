// Smooth control: any step size, to the tolerances rtol and atol.
#ifndef SOLVER_CONTROL_SMOOTH_H
#define SOLVER_CONTROL_SMOOTH_H

#include "solver/stepper.h"

#define LEAST_RATIO 0.1
enum { STEPS_BETWEEN_CHECKS = 64 }; // of whether the tolerance can be met

void smooth_restart(Stepper *stepper);
bool smooth_step(Stepper *stepper);

#endif
