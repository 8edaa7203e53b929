#include "base/agenda.h"

static bool comes_before(const AgendaItem *a, const AgendaItem *b) {
    return a->key != b->key       ? a->key < b->key
           : a->event != b->event ? a->event < b->event
                                  : a->serial < b->serial;
}

void agenda_add(Arena *arena, Agenda *agenda, AgendaItem item) {
    PUSH(arena, *agenda, item);
    size_t at = agenda->count - 1;
    for (; at > 0 && comes_before(&item, &agenda->items[(at - 1) / 2]); at = (at - 1) / 2)
        agenda->items[at] = agenda->items[(at - 1) / 2];
    agenda->items[at] = item;
}

static void sink(Agenda *agenda, size_t at, AgendaItem item) {
    AgendaItem *items = agenda->items;
    for (size_t child; (child = 2 * at + 1) < agenda->count; at = child) {
        child += child + 1 < agenda->count && comes_before(&items[child + 1], &items[child]);
        if (!comes_before(&items[child], &item))
            break;
        items[at] = items[child];
    }
    items[at] = item;
}

AgendaItem agenda_take(Agenda *agenda) {
    const AgendaItem first = agenda->items[0];
    agenda->count--;
    sink(agenda, 0, agenda->items[agenda->count]);
    return first;
}

void agenda_reorder(Agenda *agenda) {
    for (size_t at = agenda->count / 2; at-- > 0;)
        sink(agenda, at, agenda->items[at]);
}
