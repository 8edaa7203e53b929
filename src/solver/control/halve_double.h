// The paper's control: halve the step where EST >= tol, and double it where EST <= tol/8.
#ifndef SOLVER_CONTROL_HALVE_DOUBLE_H
#define SOLVER_CONTROL_HALVE_DOUBLE_H

#include "solver/stepper.h"

void halve_double_restart(Stepper *stepper);
bool halve_double_step(Stepper *stepper);

#endif
