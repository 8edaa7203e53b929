// The queue of events, with the meaning that SBML Level 3 gives them.
//
// An event is triggered as its condition turns true or a listed time comes. That makes a firing,
// which is pending until its delay has passed and then due. Of those due, the highest priority goes
// first, then the event that comes first in the file, then the earliest triggered.
//
// Delays, priorities and values are read from the system, whose `y` must hold the present state.
#ifndef SOLVER_EVENTS_EVENTS_H
#define SOLVER_EVENTS_EVENTS_H

#include "base/agenda.h"
#include "solver/sliding/field.h"
#include "solver/system/settings.h"

#define NO_EVENT SIZE_MAX

enum {
    MAX_PENDING_FIRINGS = 1000000,
    MAX_KEPT_VALUES = 10000000, // for those firings together
    MAX_REPEATS = 10000,        // of one event in one instant
};

typedef struct {
    bool holds;         // its condition, as last seen
    uint64_t lapsed_at; // the instant at which that last turned false
    uint64_t firings;
    size_t waiting;   // firings that are pending or due
    uint64_t instant; // at which it was last triggered
    size_t triggers;  // at that instant
    Numbers kept;     // a row of values for each firing that has read them at its trigger
    LIST(size_t) free_rows;
} EventState;

typedef struct {
    Arena *arena;
    System *system;
    Field *field;
    const Settings *settings;
    double direction, end; // of the integration; the second is multiplied by the first
    EventState *state;
    LIST(size_t) conditional; // the events that have a condition

    // The listed times to come, multiplied by the direction. `place` indexes the event's `at`.
    Agenda listed;
    // Firings: the pending by such a time, the due by -priority. `place` is a row of `kept`.
    Agenda pending, due;
    uint64_t instant, serial;
    size_t kept_values;
    bool has_priorities;

    // After a failure, no more events fire.
    Cause failure;
    size_t culprit;
} Events;

void events_create(Arena *arena, Events *events, Field *field);
// An event whose condition is true already is triggered only if it has `at_start`.
void events_start(Events *events, const Settings *settings);

// The next time at which something comes due, or the end of the run if that comes first.
double events_horizon(const Events *events);

void events_begin_instant(Events *events);
// Triggers the events whose condition has turned true. Where one has turned false, calls off the
// event's firings, unless it is persistent.
void events_notice(Events *events, double t);
// The same once a condition such as x == 1 has been true for a moment. Its due firings stand.
void events_notice_passed(Events *events, double t);
// The same after sliding has begun or ended. When friction stops a block, v >= 0 turns false as v
// seems to cross zero, and true again as it sticks. Such a return within an instant is no trigger.
void events_notice_sliding(Events *events, double t);
// Triggers those listed for `t`, and makes due the firings that have waited for it.
void events_reach(Events *events, double t);

// The event that is to fire next at this instant, by the priorities as they are now; or NO_EVENT.
size_t events_choose(Events *events, double t);
// Fires the one chosen, on the system. False if that is a failure.
bool events_fire(Events *events, double t);

#endif
