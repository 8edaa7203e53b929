// Smooth control: any step size, to the tolerances rtol and atol.
#ifndef SOLVER_CONTROL_SMOOTH_H
#define SOLVER_CONTROL_SMOOTH_H

#include "solver/stepper.h"

void smooth_restart(Stepper *stepper);
bool smooth_step(Stepper *stepper);

#endif
