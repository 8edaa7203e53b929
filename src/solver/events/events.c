#include "solver/events/events.h"

#include "base/grid.h"
#include "base/numeric.h"

enum {
    MOST_CORRECTIONS = 4,  // of a count of periods, which rounding leaves one or two out
    DIGITS_MEANT = 12,     // a longer decimal lies within rounding of a sum too often by chance
    LAST_EXACT_POWER = 22, // of ten, in a double
};

void events_create(Arena *arena, Events *events, Field *field) {
    *events = (Events){arena, field->system, field,
                       .state = NEW(arena, EventState, field->system->event_count)};
}

static bool fail(Events *events, Cause cause, size_t event) {
    if (!events->failure) {
        events->failure = cause;
        events->culprit = event;
    }
    return false;
}

typedef struct {
    const System *system;
    size_t event;
    EventPart part;
    double *values;
} Reading;

static void read_once(void *context, double t) {
    Reading *r = context;
    r->values = r->system->read_event(r->system->context, r->event, r->part, t);
}

// While a switch slides, a formula that contains it is a mix of its two sides, as in the rows.
static const double *read_part(const Events *events, size_t event, EventPart part, double t) {
    Reading reading = {events->system, event, part, NULL};
    read_once(&reading, t);
    if (events->field->surfaces.list.count > 0) {
        field_evaluate(events->field, t);
        surfaces_mix(&events->field->surfaces, read_once, &reading, t, reading.values,
                     part == EVENT_VALUES ? events->settings->events[event].value_count : 1);
    }
    return reading.values;
}

// In the queue, times are multiplied by the direction of integration.

static bool may_fire(const Events *events, size_t i, double time) {
    const EventSettings *event = &events->settings->events[i];
    return (double)events->state[i].firings < event->count &&
           time - 2 * rounding_of(time, 0) <= events->direction * event->until;
}

// The first time first + n * every that is later than `after`. Rounding blurs n, so it starts low.
static double next_repeat(double first, double every, double after, double end) {
    const Grid grid = grid_create(first, every);
    double count = larger(floor((after - first) / every) - 1, 0), time = grid_at(&grid, count);
    for (int i = 0; i < MOST_CORRECTIONS && time <= after; i++)
        time = grid_at(&grid, ++count);
    // Ten periods of 2*pi are meant to end at 20*pi.
    return count > 0 && after < end && fabs(time - end) <= 2 * rounding_of(first, end) ? end : time;
}

// Queues the event's next listed time after `after`: the first from at[place] on, or with `every`
// the next repeat of at[place].
static void schedule(Events *events, size_t i, size_t place, double after) {
    const EventSettings *event = &events->settings->events[i];
    const double direction = events->direction;
    while (event->every == 0 && place < event->at_count && direction * event->at[place] <= after)
        place++;
    if (place == event->at_count)
        return;
    const double first = direction * event->at[place],
                 time = event->every == 0 || first > after
                            ? first
                            : next_repeat(first, event->every, after, events->end);
    if (time <= events->end && may_fire(events, i, time))
        agenda_add(events->arena, &events->listed, (AgendaItem){time, i, .place = place});
}

// In doubles 0.1 + 0.2 is not 0.3, so a delayed firing would just miss an event listed for 0.3. A
// sum within rounding of a short decimal, or of the run's end, is therefore moved onto it.
static double time_after(double now, double delay, double end) {
    const double sum = now + delay, slack = 2 * rounding_of(now, sum);
    if (sum == now || !isfinite(sum))
        return sum;
    const double exponent = floor(log10(larger(fabs(now), fabs(sum)))),
                 scale = pow(10, clamp(DIGITS_MEANT - 1 - exponent, 0, LAST_EXACT_POWER)),
                 decimal = rint(sum * scale) / scale;
    const double meant = fabs(end - sum) <= slack       ? end
                         : fabs(decimal - sum) <= slack ? decimal
                                                        : sum;
    return meant > now ? meant : sum;
}

static size_t values_kept_by(const Events *events, size_t i) {
    const EventSettings *event = &events->settings->events[i];
    return event->reads_at_trigger ? event->value_count : 0;
}

// Stores the values of a firing that reads them at its trigger, and returns their row.
static size_t keep_values(Events *events, size_t i, double t) {
    EventState *state = &events->state[i];
    const size_t count = values_kept_by(events, i);
    if (count == 0)
        return 0;
    size_t row = state->kept.count / count;
    if (state->free_rows.count > 0) {
        row = state->free_rows.items[--state->free_rows.count];
    } else {
        RESERVE(events->arena, state->kept, state->kept.count + count);
        state->kept.count += count;
    }
    memcpy(state->kept.items + row * count, read_part(events, i, EVENT_VALUES, t),
           count * sizeof(double));
    events->kept_values += count;
    return row;
}

static void release(Events *events, AgendaItem firing) {
    EventState *state = &events->state[firing.event];
    const size_t count = values_kept_by(events, firing.event);
    state->waiting--;
    events->kept_values -= count;
    if (count > 0)
        PUSH(events->arena, state->free_rows, firing.place);
}

static void make_due(Events *events, AgendaItem firing) {
    firing.key = 0;
    agenda_add(events->arena, &events->due, firing);
}

static void trigger(Events *events, size_t i, double t) {
    const EventSettings *event = &events->settings->events[i];
    EventState *state = &events->state[i];
    const double now = events->direction * t;
    if (state->instant != events->instant)
        state->triggers = 0;
    if ((state->triggers > 0 && !event->repeats) || !may_fire(events, i, now))
        return;
    state->instant = events->instant;
    const double delay = event->has_delay ? *read_part(events, i, EVENT_DELAY, t) : 0;
    if (++state->triggers > MAX_REPEATS || !(delay >= 0)) {
        fail(events, delay >= 0 ? FAILURE_REPEATS : FAILURE_DELAY, i);
        return;
    }
    const double time = time_after(now, delay, events->end);
    if (time > events->end || !may_fire(events, i, time))
        return;
    if (time > now && (events->pending.count >= MAX_PENDING_FIRINGS ||
                       events->kept_values + values_kept_by(events, i) > MAX_KEPT_VALUES)) {
        fail(events, FAILURE_PENDING, i);
        return;
    }
    const AgendaItem firing = {time, i, events->serial++, keep_values(events, i, t)};
    state->waiting++;
    if (time > now)
        agenda_add(events->arena, &events->pending, firing);
    else
        make_due(events, firing);
}

static void call_off(Events *events, Agenda *firings, size_t event) {
    if (events->state[event].waiting == 0)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < firings->count; i++) {
        if (firings->items[i].event == event)
            release(events, firings->items[i]);
        else
            firings->items[kept++] = firings->items[i];
    }
    firings->count = kept;
    agenda_reorder(firings);
}

static void notice(Events *events, double t, bool spares_due) {
    for (size_t j = 0; j < events->conditional.count; j++) {
        const size_t i = events->conditional.items[j];
        EventState *state = &events->state[i];
        const bool holds = events->system->condition[j] == 1;
        if (holds == state->holds)
            continue;
        state->holds = holds;
        state->lapsed_at = holds ? state->lapsed_at : events->instant;
        if (holds) {
            trigger(events, i, t);
        } else if (!events->settings->events[i].persistent) {
            const size_t waiting = state->waiting;
            call_off(events, &events->pending, i);
            if (!spares_due)
                call_off(events, &events->due, i);
            // An event is triggered once in an instant, but a trigger called off does not count.
            if (state->waiting < waiting && !events->settings->events[i].repeats)
                state->triggers = 0;
        }
    }
}

void events_notice(Events *events, double t) {
    notice(events, t, false);
}

void events_notice_passed(Events *events, double t) {
    notice(events, t, true);
}

void events_notice_sliding(Events *events, double t) {
    for (size_t j = 0; j < events->conditional.count; j++) {
        EventState *state = &events->state[events->conditional.items[j]];
        state->holds |= state->lapsed_at == events->instant && events->system->condition[j] == 1;
    }
    notice(events, t, false);
}

void events_start(Events *events, const Settings *settings) {
    events->settings = settings;
    events->direction = direction_of(settings);
    events->end = events->direction * settings->t_end;
    const double before = nextafter(events->direction * settings->t_start, -INFINITY);
    events->conditional.count = events->listed.count = 0;
    events->pending.count = events->due.count = 0;
    events->instant = events->serial = events->kept_values = 0;
    events->has_priorities = false;
    events->failure = FAILURE_NONE;
    for (size_t i = 0; i < events->system->event_count; i++) {
        const EventSettings *event = &settings->events[i];
        EventState *state = &events->state[i];
        *state = (EventState){
            .lapsed_at = UINT64_MAX, .kept = state->kept, .free_rows = state->free_rows};
        state->kept.count = state->free_rows.count = 0;
        events->has_priorities |= event->has_priority;
        if (event->has_condition) {
            state->holds =
                !event->at_start && events->system->condition[events->conditional.count] == 1;
            PUSH(events->arena, events->conditional, i);
        }
        for (size_t place = 0; place < (event->every > 0 ? event->at_count : 1); place++)
            schedule(events, i, place, before);
    }
    events_notice(events, settings->t_start);
}

static double first_key(const Agenda *agenda) {
    return agenda->count > 0 ? agenda->items[0].key : INFINITY;
}

double events_horizon(const Events *events) {
    const double next = smaller(first_key(&events->listed), first_key(&events->pending));
    return next < INFINITY ? events->direction * next : events->settings->t_end;
}

void events_begin_instant(Events *events) {
    events->instant++;
}

void events_reach(Events *events, double t) {
    const double now = events->direction * t;
    while (first_key(&events->pending) <= now)
        make_due(events, agenda_take(&events->pending));
    while (first_key(&events->listed) <= now) {
        const AgendaItem item = agenda_take(&events->listed);
        const EventState *state = &events->state[item.event];
        // With at = [0, 2] and every = 1, the time 2 comes twice, and must trigger once.
        if (state->triggers == 0 || state->instant != events->instant)
            trigger(events, item.event, t);
        schedule(events, item.event, item.place, now);
    }
}

size_t events_choose(Events *events, double t) {
    Agenda *due = &events->due;
    if (events->has_priorities && due->count > 1) {
        for (AgendaItem *firing = due->items; firing < due->items + due->count; firing++) {
            if (events->settings->events[firing->event].has_priority)
                firing->key = -*read_part(events, firing->event, EVENT_PRIORITY, t);
            if (isnan(firing->key))
                fail(events, FAILURE_PRIORITY, firing->event);
        }
        agenda_reorder(due);
    }
    return due->count > 0 && !events->failure ? due->items[0].event : NO_EVENT;
}

bool events_fire(Events *events, double t) {
    const AgendaItem firing = agenda_take(&events->due);
    const EventSettings *event = &events->settings->events[firing.event];
    EventState *state = &events->state[firing.event];
    if (event->value_count > 0) {
        const double *values = event->reads_at_trigger
                                   ? state->kept.items + firing.place * event->value_count
                                   : read_part(events, firing.event, EVENT_VALUES, t);
        if (!all_finite(values, event->value_count))
            return fail(events, FAILURE_ASSIGNMENT, firing.event);
        events->system->assign(events->system->context, firing.event, values);
    }
    release(events, firing);
    if ((double)++state->firings >= event->count) {
        call_off(events, &events->pending, firing.event);
        call_off(events, &events->due, firing.event);
    }
    return true;
}
