// A system with no states has nothing to integrate, whatever the method. Time still moves, in even
// steps, so that switches, events and rows work as usual.
#ifndef SOLVER_STATELESS_H
#define SOLVER_STATELESS_H

#include "solver/schemes/scheme.h"

// Puts a fixed step in force in place of adaptive control, and returns the scheme that takes it.
const Scheme *stateless_take_over(Settings *in_force);

#endif
