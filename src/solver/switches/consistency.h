// Makes a state consistent after a start or a jump. In 0 = z - if(z > 1, x, 2*x) the unknown
// depends on a switch and the switch on the unknown, so the two are updated in turn.
#ifndef SOLVER_SWITCHES_CONSISTENCY_H
#define SOLVER_SWITCHES_CONSISTENCY_H

#include "solver/switches/switches.h"
#include "solver/workspace/workspace.h"

// Moves the unknowns in `y` onto the constraints, and the switches to where that leaves them, until
// both agree. The switches are evaluated at `t`, and must have been settled. False if it cannot.
bool make_consistent(Workspace *w, Switches *switches, double t, double *y);

#endif
