// Which events are due. Each fires at most once an instant, in the order of their numbers.
#ifndef SOLVER_EVENTS_EVENTS_H
#define SOLVER_EVENTS_EVENTS_H

#include "solver/settings.h"

#define NO_EVENT SIZE_MAX

typedef struct {
    double next_time; // infinite, in the direction of integration, if there is none
    bool holds;       // its condition, as last seen
    bool due, fired;  // at the current instant
} EventState;

typedef struct {
    const Settings *settings;
    EventState *state;
    size_t count;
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
void events_mark_fired(Events *events, size_t event);

#endif
