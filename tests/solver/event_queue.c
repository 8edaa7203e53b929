// The queue alone, on a system that is a few arrays.
#include "support/support.h"

SUITE(event_queue);

enum { MOST = 3 };
static EventSettings rules[MOST];
static double conditions[MOST], parts[MOST][EVENT_PARTS], assigned;
static Settings settings;
static System fake;
static Field field;
static Events queue;

static double *read_event(void *context, size_t event, EventPart part, double t) {
    (void)context;
    (void)t;
    return &parts[event][part];
}

static void assign(void *context, size_t event, const double *values) {
    (void)context;
    (void)event;
    assigned = values[0];
}

static void prepare(void) {
    fake = (System){
        .condition = conditions, .read_event = read_event, .assign = assign, .event_count = MOST};
    settings = (Settings){.t_end = 10, .events = rules};
    for (size_t i = 0; i < MOST; i++)
        rules[i] = (EventSettings){.until = INFINITY,
                                   .count = INFINITY,
                                   .value_count = 1,
                                   .has_condition = true,
                                   .has_delay = true,
                                   .has_priority = true,
                                   .persistent = true};
    field_create(arena, &field, &fake);
    events_create(arena, &queue, &field);
}

static void set(size_t event, bool holds, double t) {
    conditions[event] = holds;
    events_notice(&queue, t);
}

static void pulse(size_t event, double t) {
    events_begin_instant(&queue);
    set(event, true, t);
    set(event, false, t);
}

static void expect_firing(size_t event, double t) {
    cr_assert_eq(events_choose(&queue, t), event);
    cr_assert(event == NO_EVENT || events_fire(&queue, t));
}

static void go_to_horizon(double t) {
    cr_assert_eq(events_horizon(&queue), t);
    events_begin_instant(&queue);
    events_reach(&queue, t);
}

Test(event_queue, pending_firings_keep_their_own_values_and_may_overtake) {
    prepare();
    rules[0].reads_at_trigger = true;
    events_start(&queue, &settings);
    const double delays[] = {5, 1, 3, 20};
    for (int i = 0; i < 4; i++) {
        parts[0][EVENT_DELAY] = delays[i];
        parts[0][EVENT_VALUES] = i;
        pulse(0, i < 2 ? i : i - 0.5);
    }
    const double times[] = {2, 4.5, 5}, values[] = {1, 2, 0};
    for (int i = 0; i < 3; i++) {
        go_to_horizon(times[i]);
        expect_firing(0, times[i]);
        cr_expect_eq(assigned, values[i]);
        expect_firing(NO_EVENT, times[i]);
    }
    cr_expect_eq(events_horizon(&queue), 10);
}

Test(event_queue, priorities_are_read_again_after_each_firing) {
    prepare();
    events_start(&queue, &settings);
    conditions[0] = conditions[1] = 1;
    parts[2][EVENT_PRIORITY] = 1;
    set(2, true, 1);
    expect_firing(2, 1);
    cr_expect_eq(events_choose(&queue, 1), 0);
    parts[0][EVENT_PRIORITY] = -1;
    expect_firing(1, 1);
    expect_firing(0, 1);
}

Test(event_queue, only_a_persistent_firing_outlasts_its_condition) {
    prepare();
    rules[0].persistent = rules[1].persistent = false;
    parts[1][EVENT_DELAY] = 2;
    events_start(&queue, &settings);
    for (size_t i = 0; i < MOST; i++)
        pulse(i, 1);
    expect_firing(2, 1);
    expect_firing(NO_EVENT, 1);
    cr_expect_eq(events_horizon(&queue), 10);
}

Test(event_queue, a_delay_ends_on_the_decimal_time_that_was_meant) {
    prepare();
    parts[0][EVENT_DELAY] = 0.2;
    events_start(&queue, &settings);
    pulse(0, 0.1);
    go_to_horizon(0.3);
}

Test(event_queue, count_calls_off_what_is_still_pending) {
    prepare();
    rules[0].count = 1;
    parts[0][EVENT_DELAY] = 3;
    events_start(&queue, &settings);
    pulse(0, 1);
    pulse(0, 2);
    go_to_horizon(4);
    expect_firing(0, 4);
    cr_expect_eq(events_horizon(&queue), 10);
}

Test(event_queue, pending_firings_have_a_limit_and_a_new_run_forgets_them) {
    prepare();
    parts[1][EVENT_DELAY] = 1;
    events_start(&queue, &settings);
    for (int i = 0; i < MAX_PENDING_FIRINGS; i++)
        pulse(1, 1);
    cr_assert_eq(queue.failure, FAILURE_NONE);
    pulse(1, 1);
    cr_expect(queue.failure == FAILURE_PENDING && queue.culprit == 1);
    events_start(&queue, &settings);
    cr_expect(queue.failure == FAILURE_NONE && events_horizon(&queue) == 10);
}
