// A state held at zero has no error, so the step would grow until it passed over the next stretch
// where the equation lifts it again. While it is held, the push on it must be resolved instead.
#ifndef SOLVER_CONTROL_NONNEGATIVE_H
#define SOLVER_CONTROL_NONNEGATIVE_H

#include "solver/stepper.h"

// A further squared error for the candidate of this step.
double held_error(Stepper *stepper, const Step *step);

// After a rejection. A state that falls onto zero has a kink there, which no step can place more
// finely than the rounding of time. This keeps its atol above what it falls by in that time.
void allow_for_landing(Stepper *stepper);

#endif
