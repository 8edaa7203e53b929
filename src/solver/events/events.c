#include "solver/events/events.h"

#include "base/grid.h"
#include "base/numeric.h"

void events_create(Arena *arena, Events *events, size_t count) {
    *events = (Events){arena, .state = NEW(arena, EventState, count), .count = count};
}

// From here to the end, times are multiplied by the direction of integration.

static double next_repeat(const Settings *settings, double first, double every, double after) {
    const double end = direction_of(settings) * settings->t_end;
    const Grid grid = grid_create(first, every);
    double count = larger(floor((after - first) / every) - 1, 0), time = grid_at(&grid, count);
    for (int i = 0; i < 4 && time <= after; i++)
        time = grid_at(&grid, ++count);
    // Ten periods of 2*pi are meant to end at 20*pi.
    return count > 0 && after < end && fabs(time - end) <= 2 * rounding_of(first, end) ? end : time;
}

// Of the times from `place` on in `at`, the first that comes after `after`; if they repeat, each
// has an item of its own.
static void schedule(Events *events, size_t i, size_t place, double after) {
    const EventSettings *event = &events->settings->events[i];
    const double direction = direction_of(events->settings);
    while (event->every == 0 && place < event->at_count && direction * event->at[place] <= after)
        place++;
    if (place == event->at_count)
        return;
    const double first = direction * event->at[place],
                 time = event->every == 0 || first > after
                            ? first
                            : next_repeat(events->settings, first, event->every, after);
    if (time <= direction * events->settings->t_end)
        agenda_add(events->arena, &events->listed, (AgendaItem){time, i, place});
}

void events_start(Events *events, const Settings *settings, const double *conditions) {
    const double before = nextafter(direction_of(settings) * settings->t_start, -INFINITY);
    events->settings = settings;
    events->instant = 1;
    events->conditional.count = events->listed.count = events->due.count = 0;
    for (size_t i = 0; i < events->count; i++) {
        const EventSettings *event = &settings->events[i];
        events->state[i] = (EventState){.holds = event->has_condition &&
                                                 conditions[events->conditional.count] == 1};
        if (event->has_condition)
            PUSH(events->arena, events->conditional, i);
        for (size_t place = 0; place < (event->every > 0 ? event->at_count : 1); place++)
            schedule(events, i, place, before);
    }
}

double events_horizon(const Events *events) {
    return events->listed.count > 0 ? direction_of(events->settings) * events->listed.items[0].key
                                    : events->settings->t_end;
}

void events_begin_instant(Events *events) {
    events->instant++;
}

static void make_due(Events *events, size_t event) {
    if (events->state[event].due_at == events->instant)
        return;
    events->state[event].due_at = events->instant;
    agenda_add(events->arena, &events->due, (AgendaItem){.event = event});
}

void events_reach(Events *events, double t) {
    const double now = direction_of(events->settings) * t;
    while (events->listed.count > 0 && events->listed.items[0].key <= now) {
        const AgendaItem item = agenda_take(&events->listed);
        make_due(events, item.event);
        schedule(events, item.event, item.serial, now);
    }
}

void events_notice(Events *events, const double *conditions) {
    for (size_t i = 0; i < events->conditional.count; i++) {
        const size_t event = events->conditional.items[i];
        if (conditions[i] == 1 && !events->state[event].holds)
            make_due(events, event);
        events->state[event].holds = conditions[i] == 1;
    }
}

size_t events_first_due(const Events *events) {
    return events->due.count > 0 ? events->due.items[0].event : NO_EVENT;
}

void events_take_first(Events *events) {
    agenda_take(&events->due);
}
