#include "solver/events/events.h"

#include "base/grid.h"
#include "base/numeric.h"

void events_create(Arena *arena, Events *events, size_t count) {
    *events = (Events){.state = NEW(arena, EventState, count), .count = count};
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

static double next_listed(const EventSettings *event, double direction, double after) {
    size_t low = 0, high = event->at_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (direction * event->at[middle] <= after)
            low = middle + 1;
        else
            high = middle;
    }
    return low < event->at_count ? direction * event->at[low] : INFINITY;
}

static void schedule(Events *events, size_t i, double after) {
    const EventSettings *event = &events->settings->events[i];
    const double direction = direction_of(events->settings);
    double next = next_listed(event, direction, after);
    for (size_t j = 0; event->every > 0 && j < event->at_count; j++)
        next = smaller(
            next, next_repeat(events->settings, direction * event->at[j], event->every, after));
    events->state[i].next_time = direction * next;
}

void events_start(Events *events, const Settings *settings, const double *conditions) {
    events->settings = settings;
    for (size_t i = 0; i < events->count; i++) {
        events->state[i] = (EventState){.holds = conditions[i] == 1};
        schedule(events, i, nextafter(direction_of(settings) * settings->t_start, -INFINITY));
    }
}

double events_horizon(const Events *events) {
    const double direction = direction_of(events->settings);
    double horizon = direction * events->settings->t_end;
    for (size_t i = 0; i < events->count; i++)
        horizon = smaller(direction * events->state[i].next_time, horizon);
    return direction * horizon;
}

void events_begin_instant(Events *events) {
    for (size_t i = 0; i < events->count; i++)
        events->state[i].fired = false;
}

void events_reach(Events *events, double t) {
    const double direction = direction_of(events->settings);
    for (size_t i = 0; i < events->count; i++) {
        if (direction * events->state[i].next_time <= direction * t) {
            events->state[i].due = true;
            schedule(events, i, direction * t);
        }
    }
}

void events_notice(Events *events, const double *conditions) {
    for (size_t i = 0; i < events->count; i++) {
        EventState *state = &events->state[i];
        state->due |= conditions[i] == 1 && !state->holds && !state->fired;
        state->holds = conditions[i] == 1;
    }
}

size_t events_first_due(const Events *events) {
    for (size_t i = 0; i < events->count; i++)
        if (events->state[i].due)
            return i;
    return NO_EVENT;
}

void events_mark_fired(Events *events, size_t event) {
    events->state[event].due = false;
    events->state[event].fired = true;
}
