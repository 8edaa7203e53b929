// Each surface's jump takes an evaluation of f, so a chain of 100 blocks would need 100. But the
// friction on one block is in that block's rate alone. Surfaces that reach no rate in common get
// one colour and are flipped together, as in Curtis, Powell and Reid's differences for a Jacobian.
#ifndef SOLVER_SLIDING_COLOURING_H
#define SOLVER_SLIDING_COLOURING_H

#include "solver/sliding/surfaces.h"

// Gives each surface its reach and its colour, and a row of jumps that is zero outside that reach.
// Does nothing while the list of surfaces stays the same.
void colouring_update(Surfaces *s);

#endif
