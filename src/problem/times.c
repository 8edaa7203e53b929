#include "problem/times.h"

#include "io/number.h"
#include "problem/alarms.h"

#include <stdlib.h>

// Below 2^53, so that a double counts the rows exactly.
#define MAX_ROWS_BY_TIME 1e15
#define MAX_FIRINGS 1e9
enum { MAX_LISTED_TIMES = 10000000 };

// A series is monotonic, so its ends speak for it.
static void check_output_times(const Setup *setup, const Value *value, const Series *times) {
    const Settings *settings = &setup->settings;
    const bool listed = times->kind == SERIES_LISTED;
    const double direction = direction_of(settings),
                 slack = 2 * rounding_of(settings->t_start, settings->t_end);
    double before = -INFINITY;
    for (size_t i = 0; i < times->count; i += listed || times->count == 1 ? 1 : times->count - 1) {
        const double time = series_at(times, i);
        const Place place = value_item(value, listed ? i : 0)->place;
        if (direction * (time - settings->t_start) < -slack ||
            direction * (time - settings->t_end) > slack)
            refuse(setup->arena, place,
                   "output.times has %s, outside the span from %s to %s\nchange t_start or t_end, "
                   "or the times",
                   NUMBER_TEXT(time), NUMBER_TEXT(settings->t_start), NUMBER_TEXT(settings->t_end));
        if (direction * time < before)
            refuse(setup->arena, place,
                   "output.times must run in order from t_start to t_end, and %s does not",
                   NUMBER_TEXT(time));
        before = direction * time;
    }
}

// A table may well be longer than the run.
static Series times_in_span(Setup *setup, const Value *value, const Table *table) {
    const Settings *settings = &setup->settings;
    const double slack = 2 * rounding_of(settings->t_start, settings->t_end),
                 low = smaller(settings->t_start, settings->t_end) - slack,
                 high = larger(settings->t_start, settings->t_end) + slack;
    Numbers *list = &setup->times;
    list->count = 0;
    for (size_t i = 0; i <= table->pieces; i++) {
        const double time = table->knots[direction_of(settings) > 0 ? i : table->pieces - i];
        if (time >= low && time <= high)
            PUSH(setup->arena, *list, time);
    }
    if (list->count == 0)
        refuse(setup->arena, value->place, "the table '%s' has no x in the span from %s to %s",
               table->name, NUMBER_TEXT(settings->t_start), NUMBER_TEXT(settings->t_end));
    return series_listed(list->items, list->count);
}

// The solver's columns describe steps, so they get a row for each and no more.
static RowChoice default_rows(const Setup *setup) {
    const bool suits_curve =
        setup->settings.method->takes_long_steps && !setup->compiled->describes_steps;
    return setup->default_rows == ROWS_CURVE && !suits_curve ? ROWS_STEPS : setup->default_rows;
}

void setup_rows(Setup *setup) {
    const Config *config = setup->config;
    const Value *choice = config_value(config, KEY_ROWS), *every = config_value(config, KEY_EVERY),
                *times = config_value(config, KEY_TIMES);
    RowSettings *rows = &setup->rows;
    rows->choice = every    ? ROWS_EVERY
                   : times  ? ROWS_TIMES
                   : choice ? (RowChoice)choice->formula.number
                            : default_rows(setup);
    rows->digits = (int)setup_number(setup, KEY_DIGITS);
    rows->from =
        config_value(config, KEY_FROM) ? setup_number(setup, KEY_FROM) : setup->settings.t_start;
    if (every) {
        rows->every = setup_number(setup, KEY_EVERY);
        if (settings_span(&setup->settings) / rows->every > MAX_ROWS_BY_TIME)
            refuse(setup->arena, every->place,
                   "output.every asks for more rows than the limit of %g", MAX_ROWS_BY_TIME);
    } else if (times && value_as_table(&setup->constants, times)) {
        rows->times = times_in_span(setup, times, value_as_table(&setup->constants, times));
    } else if (times) {
        rows->times = series_of(&setup->constants, times, &setup->times);
        check_output_times(setup, times, &rows->times);
    }
}

static int ascending(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static int descending(const void *a, const void *b) {
    return ascending(b, a);
}

static void list_event_times(Setup *setup, const Value *at, Numbers *list) {
    const Series times = series_of(&setup->constants, at, list);
    if (times.count > MAX_LISTED_TIMES)
        refuse(setup->arena, at->place,
               "past the limit of %d listed times\nrepeat an event with 'every'", MAX_LISTED_TIMES);
    RESERVE(setup->arena, *list, times.count);
    for (list->count = 0; list->count < times.count; list->count++)
        list->items[list->count] = series_at(&times, list->count);
    qsort(list->items, list->count, sizeof(double),
          direction_of(&setup->settings) > 0 ? ascending : descending);
}

static double event_period(Setup *setup, const Value *every, const EventSettings *event) {
    const double first = event->at[0];
    const Settings *settings = &setup->settings;
    const double period = value_evaluate(&setup->constants, every);
    if (!(period > 0 && period < INFINITY))
        refuse(setup->arena, every->place, "an event's 'every' must be positive, not %s",
               NUMBER_TEXT(period));
    const double span = smaller(settings_span(settings), fabs(event->until - settings->t_start));
    if (smaller(span / period, event->count) > MAX_FIRINGS ||
        period <= 4 * rounding_of(larger(fabs(first), fabs(settings->t_start)), settings->t_end))
        refuse(
            setup->arena, every->place,
            "this event repeats too fast: past the limit of %g firings, or of what t can resolve",
            MAX_FIRINGS);
    return period;
}

static double event_end(Setup *setup, const Value *until) {
    if (!until)
        return direction_of(&setup->settings) * INFINITY;
    const double time = value_evaluate(&setup->constants, until);
    if (isnan(time))
        refuse(setup->arena, until->place, "an event's 'until' must be a time, not nan");
    return time;
}

static double event_count(Setup *setup, const Value *count) {
    const double most = count ? value_evaluate(&setup->constants, count) : INFINITY;
    if (count && !(most >= 0 && most == floor(most)))
        refuse(setup->arena, count->place,
               "an event's 'count' must be a whole number, 0 or more, not %s", NUMBER_TEXT(most));
    return most;
}

void setup_events(Setup *setup) {
    const Problem *problem = setup->compiled->problem;
    for (size_t i = 0; i < problem->events.count; i++) {
        const Event *event = &problem->events.items[i];
        Numbers *times = &setup->event_times[i];
        times->count = 0;
        double time;
        if (event->at)
            list_event_times(setup, event->at, times);
        else if (event->every)
            PUSH(setup->arena, *times, setup->settings.t_start);
        else if (event->alarm.time && alarm_time(event, &setup->constants, &setup->settings, &time))
            PUSH(setup->arena, *times, time);
        const EventRule *rule = &problem->events.rules[i];
        setup->events[i] = (EventSettings){
            times->items,
            times->count,
            .until = event_end(setup, event->until),
            .count = event_count(setup, event->count),
            .value_count = setup->compiled->model->events[i].parts[EVENT_VALUES].count,
            .changes = rule->assignments.count > 0,
            .stops = event->stops,
            .has_condition = rule->condition,
            .has_delay = rule->delay,
            .has_priority = rule->priority,
            .reads_at_trigger = event->reads_at_trigger,
            .persistent = event->persistent,
            .at_start = event->at_start,
            .repeats = event->repeats};
        if (event->every)
            setup->events[i].every = event_period(setup, event->every, &setup->events[i]);
    }
}
