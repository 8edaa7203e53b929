// A fixed step, which is never shrunk.
#ifndef SOLVER_CONTROL_FIXED_H
#define SOLVER_CONTROL_FIXED_H

#include "solver/stepper.h"

bool fixed_step(Stepper *stepper);

#endif
