// At each row of a table (a *knot*) f has a kink or a jump. A full restart at every knot would be
// slow, so this decides what the stepper keeps there: its history, its step size, or nothing.
#ifndef SOLVER_SWITCHES_KNOTS_H
#define SOLVER_SWITCHES_KNOTS_H

#include "solver/control/stepper.h"
#include "solver/switches/switches.h"

typedef enum { KEEP_NOTHING, KEEP_STEP_SIZE, KEEP_HISTORY } Kept;

typedef struct {
    uint64_t step;
    double spent; // of the error allowed for the knots that this step has gone over
} Knots;

// Call when switches have changed f at `t`, which lies in the last step or at its end.
Kept knots_pass(Knots *knots, Switches *switches, Stepper *stepper, double t);
// If under two steps remain to the clock's limit, makes them equal, so that the second is not tiny.
void knots_even_out(Stepper *stepper);

#endif
