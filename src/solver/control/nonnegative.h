// A state held at zero has no error, so the step would grow until it passed over the next stretch
// where the equation lifts it again. While it is held, the push on it must be resolved instead.
#ifndef SOLVER_CONTROL_NONNEGATIVE_H
#define SOLVER_CONTROL_NONNEGATIVE_H

#include "solver/stepper.h"

// A further squared error for the candidate of this step.
double held_error(Stepper *stepper, const Step *step);

#endif
