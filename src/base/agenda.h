// A priority queue of things that events are to do.
#ifndef BASE_AGENDA_H
#define BASE_AGENDA_H

#include "base/list.h"

#include <stdint.h>

// The least key comes first, then the least event, and then the least serial.
typedef struct {
    double key;
    size_t event;
    uint64_t serial;
    size_t place; // for its owner
} AgendaItem;

// A binary heap, so items[0] is the first.
typedef LIST(AgendaItem) Agenda;

void agenda_add(Arena *arena, Agenda *agenda, AgendaItem item);
// Removes the first.
AgendaItem agenda_take(Agenda *agenda);
// Call after changing or removing items in place.
void agenda_reorder(Agenda *agenda);

#endif
