// Finds the surfaces on which the solution might slide from an instant on: those on which it has
// been sliding, and those that it has just met and is driven back to.
#ifndef SOLVER_SWITCHES_CANDIDATES_H
#define SOLVER_SWITCHES_CANDIDATES_H

#include "solver/switches/switches.h"

// A switch that has changed this often in a row is a candidate, wherever it seems to be heading.
enum { SUSPICIOUSLY_RAPID = 4 };

// The branch of a switch just beside its root, or on it.
static inline double branch_beside(const Switch *it, double root, Side side) {
    return switch_branch(it, side == SIDE_SLIDING ? root : nextafter(root, (int)side * HUGE_VAL));
}

// Makes them the field's surfaces, each with all of its switches and on the side that it is now.
void candidates_gather(Switches *switches, double t, const double *y, double nudge);
// In max(x + sign(v), 0), the max may be on another branch on each side of v = 0. Such a switch
// cannot be held. This makes those that depend on the surfaces dormant, so that they follow their
// g.
void candidates_free_dependents(Switches *switches);

#endif
