// Reads the `events` list.
#ifndef PROBLEM_EVENTS_H
#define PROBLEM_EVENTS_H

#include "config/value.h"
#include "model/model.h"

typedef struct {
    const char *name;
    Place place;
    const Value *at, *every; // or NULL
    bool stops;
} Event;

typedef struct {
    Event *items;
    EventRule *rules; // by event: its condition and assignments, for the model
    size_t count;
} EventList;

EventList events_read(Equations *equations, const Value *list);

#endif
