// Which events are due. Each fires at most once an instant, in the order of their numbers.
#ifndef SOLVER_EVENTS_EVENTS_H
#define SOLVER_EVENTS_EVENTS_H

#include "solver/events/agenda.h"
#include "solver/settings.h"

#define NO_EVENT SIZE_MAX

typedef struct {
    bool holds;      // its condition, as last seen
    uint64_t due_at; // the last instant at which it came due
} EventState;

typedef struct {
    Arena *arena;
    const Settings *settings;
    EventState *state;
    size_t count;
    LIST(size_t) conditional; // the events that have a condition
    uint64_t instant;         // counted from 1
    Agenda listed; // by time, multiplied by the direction of integration; the serial is a place in
                   // `at`
    Agenda due;
} Events;

void events_create(Arena *arena, Events *events, size_t count);
// Conditions that hold at the start do not fire.
void events_start(Events *events, const Settings *settings, const double *conditions);

// The next listed time, or the end of the run if that comes first.
double events_horizon(const Events *events);

void events_begin_instant(Events *events);
// Makes due those listed for `t`.
void events_reach(Events *events, double t);
// Makes due those whose condition has turned true.
void events_notice(Events *events, const double *conditions);
// The first that is due, or NO_EVENT.
size_t events_first_due(const Events *events);
void events_take_first(Events *events);

#endif
