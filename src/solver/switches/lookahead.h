// A switch of time alone, such as t > 5, is found before the step, which then ends on its change.
#ifndef SOLVER_SWITCHES_LOOKAHEAD_H
#define SOLVER_SWITCHES_LOOKAHEAD_H

#include "solver/control/stepper.h"
#include "solver/switches/switches.h"

// All times here are multiplied by the direction of integration.
typedef struct {
    double scanned_to;
    double change_at;   // the next change; infinite if none is known
    double change_seen; // the first time that shows it, which may be a rounding unit later
} Lookahead;

static inline void lookahead_restart(Lookahead *ahead, double now) {
    ahead->scanned_to = now;
    ahead->change_at = INFINITY;
}

// Looks for a change as far as the next step could reach, and shortens the clock's limit to it.
void lookahead_limit_step(Lookahead *ahead, Switches *switches, Stepper *stepper);
// Call on the clock's limit. Returns the first time from `now` on that shows what changes there.
double lookahead_arrive(Lookahead *ahead, double now);

#endif
