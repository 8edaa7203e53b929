// An instant is a time at which something other than a step happens: a switch changes, sliding
// begins or ends, or an event is due. In order:
//
//   1. The switches move to their new branches, and the algebraic unknowns follow.
//   2. Events are triggered, and fire one at a time. Each firing is a point of the trajectory.
//   3. It is settled what slides from here on.
#ifndef SOLVER_INSTANT_H
#define SOLVER_INSTANT_H

#include "solver/events/events.h"
#include "solver/switches/gates.h"
#include "solver/switches/knots.h"

typedef struct {
    double t;
    const double *y;
    size_t event;    // that has just fired, or NO_EVENT
    size_t upcoming; // the event that fires next at this same instant, or NO_EVENT
    // The solution as it arrives at an instant, while the last step can still be read. What the
    // instant makes of it may follow as another point.
    bool is_left_limit;
    bool is_hidden; // it is no row of the output, since it only repeats the time of another point
} Point;

typedef struct {
    Stepper *stepper;
    Point *point;
    double *y; // the point's state
    Switches switches;
    Gates gates;
    Knots knots;
    Events events;
    Kept kept;        // what the stepper may keep when it goes on from the point
    bool may_slide;   // something has changed f, and step 3 is still to come
    bool is_last;     // the run ends at this one
    bool has_stopped; // by an event
    size_t last_fired;
    // A step may end a rounding unit short of the first time that shows a switch's change. So the
    // switches are never evaluated before this time, which is multiplied by the direction.
    double settled_at;
} Instants;

void instants_create(Arena *arena, Instants *instants, Stepper *stepper, Point *point, double *y);
// Meets the start of a run, where the point must be.
void instants_start(Instants *instants);

// Ends the run at the point, and returns false. `culprit` is as the cause has it.
bool instants_fail(Instants *instants, Cause cause, size_t culprit);
// These three return false when the run has failed.
// Call after each step that is not plain.
bool instants_follow_step(Instants *instants);
// The point is on a change of some switch, on a margin, or on the clock's limit.
bool instants_meet(Instants *instants, bool on_limit, bool crosses_margin);
// Fires the point's upcoming event.
bool instants_fire(Instants *instants);

static inline void instants_advance_to(Instants *instants, double time) {
    instants->settled_at = larger(instants->settled_at, time);
}

// The time at which the switches are evaluated for `t`.
static inline double instants_switch_time(const Instants *instants, double t) {
    const double direction = instants->stepper->workspace.direction;
    return direction * larger(direction * t, instants->settled_at);
}

#endif
