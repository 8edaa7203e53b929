// A ball's bounce at y < 0 is found a rounding error below the floor, so its condition is true when
// the event turns it round. Left so, a low bounce that never gets back above 0 would not fire
// again, and the ball would fall through. So where the events of an instant turn g back on its
// root, g counts as having returned already.
#ifndef SOLVER_SWITCHES_BOUNCES_H
#define SOLVER_SWITCHES_BOUNCES_H

#include "solver/switches/switches.h"

// Call before and after each event's assignments. `nudge` is a short time, signed like the steps.
void bounces_before_event(Switches *switches, double t, const double *y, double nudge);
// This also settles the switches.
void bounces_after_event(Switches *switches, double t, const double *y, double nudge);

#endif
