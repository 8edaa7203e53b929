// A table changes its piece at every row, and a restart from scratch at each would be too dear.
// This decides how much of its state the stepper keeps.
#ifndef SOLVER_SWITCHES_KNOTS_H
#define SOLVER_SWITCHES_KNOTS_H

#include "solver/control/stepper.h"
#include "solver/switches/switches.h"

typedef enum { KEEP_NOTHING, KEEP_STEP_SIZE, KEEP_HISTORY } Kept;

typedef struct {
    uint64_t step;
    double spent; // of the error allowed for the knots that this step has gone over
} Knots;

// Call when an arrival at `t`, in the last step or at its end, has changed f.
Kept knots_pass(Knots *knots, Switches *switches, Stepper *stepper, double t);
// Shortens the next step, where it would leave only a stub before the clock's limit.
void knots_even_out(Stepper *stepper);

#endif
