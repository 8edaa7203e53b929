// Reads the `events` list.
#ifndef PROBLEM_EVENTS_H
#define PROBLEM_EVENTS_H

#include "config/value.h"
#include "model/model.h"

// A condition that compares t with a constant.
typedef struct {
    const Expr *time; // NULL if the event has no such condition
    double side;      // 1 if it holds after that time, and -1 if before
    bool is_strict;
} Alarm;

typedef struct {
    const char *name;
    Place place;
    const Value *at, *every, *until, *count; // or NULL
    bool stops, reads_at_trigger, persistent, at_start, repeats;
    Alarm alarm;
} Event;

typedef struct {
    Event *items;
    EventRule *rules; // by event: its formulas, for the model
    size_t count;
} EventList;

EventList events_read(Equations *equations, const Value *list);

#endif
