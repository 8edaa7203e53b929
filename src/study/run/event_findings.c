#include "study/run/event_findings.h"

#include "io/number.h"

enum { LONGEST_QUOTE = 80 }; // of an expression, so that the rest of the message still fits

static const Event *culprit_of(const FailedRun *run) {
    return &run->whole->setup->compiled->problem->events.items[run->failure->culprit];
}

bool trace_bad_assignment(const FailedRun *run, Fault *fault) {
    const NodeList *values = &run->model->events[run->failure->culprit].parts[EVENT_VALUES];
    return fault_find(run->whole->setup->arena, run->model, values->items, values->count,
                      evaluator_parameters(&run->whole->evaluator), run->point->t, run->point->y,
                      fault);
}

Finding find_bad_assignment(const FailedRun *run) {
    const Event *event = culprit_of(run);
    Fault fault = {event->place, false, "it is not finite", NULL};
    trace_bad_assignment(run, &fault);
    return (Finding){fault.place,
                     arena_format(run->arena, "the event '%s' cannot set its value: %s",
                                  event->name, fault.description),
                     "check its 'set'"};
}

static Finding about_event(const FailedRun *run, const char *what, const char *advice) {
    const Event *event = culprit_of(run);
    what = arena_format(run->arena, "the event '%s' %s", event->name, what);
    return (Finding){event->place, what, advice};
}

Finding find_pile_up(const FailedRun *run) {
    return about_event(run, "piles up: it fires again and again with no time in between",
                       "the model has no solution past this time; add an event that stops the run, "
                       "or brings the motion to rest, once it is small");
}

Finding find_endless_repeats(const FailedRun *run) {
    return about_event(
        run,
        arena_format(run->arena, "repeats past the limit of %d times in one instant", MAX_REPEATS),
        "events set each other off in a circle; make their conditions end it, or remove 'repeats'");
}

Finding find_too_many_pending(const FailedRun *run) {
    const char *what = arena_format(
        run->arena, "passes the limit of %d pending firings, or of %d values kept for them",
        MAX_PENDING_FIRINGS, MAX_KEPT_VALUES);
    return about_event(run, what, "shorten its delay, or trigger it less often");
}

Finding find_bad_timing(const FailedRun *run) {
    const EventList *events = &run->whole->setup->compiled->problem->events;
    const size_t i = run->failure->culprit;
    const bool is_delay = run->failure->cause == FAILURE_DELAY;
    System *system = &run->whole->evaluator.system;
    memcpy(system->y, run->point->y, system->size * sizeof(double));
    const double value = *system->read_event(
        system->context, i, is_delay ? EVENT_DELAY : EVENT_PRIORITY, run->point->t);
    return (Finding){(is_delay ? events->rules[i].delay : events->rules[i].priority)->place,
                     arena_format(run->arena, "the event '%s' has a %s of %s",
                                  events->items[i].name, is_delay ? "delay" : "priority",
                                  NUMBER_TEXT(value)),
                     is_delay ? "a delay must be zero or more; max(..., 0) makes it so"
                              : "a priority must be a number; check where its formula is defined"};
}

static Finding about_switch(const FailedRun *run, const char *what, const char *advice) {
    const Expr *expr = model_origin(run->model, run->model->holds.items[run->failure->culprit]);
    const int length = (int)size_min(size_min((size_t)expr->length, strcspn(expr_text(expr), "\n")),
                                     LONGEST_QUOTE);
    return (Finding){expr->place,
                     arena_format(run->arena, "the switch %.*s %s", length, expr_text(expr), what),
                     advice};
}

Finding find_chatter(const FailedRun *run) {
    const Surfaces *sliding = &run->whole->trajectory.stepper.workspace.field.surfaces;
    if (sliding->list.count >= surfaces_limit(sliding))
        return about_switch(run,
                            arena_format(run->arena, "cannot slide: the limit is %zu at once",
                                         surfaces_limit(sliding)),
                            "smooth these switches, as tanh(v/1e-6) smooths a sign");
    return about_switch(
        run, "chatters: it flips again and again with no time in between",
        "its changes pile up, and the solution cannot slide along it; smooth it, as "
        "tanh(v/1e-6) smooths a sign, or stop the run with an event");
}

Finding find_ambiguous_sliding(const FailedRun *run) {
    return about_switch(
        run, "is reached, and sliding along it is not unique",
        "the equations allow more than one way on: switches that slide together multiply each "
        "other, or hold the same motion twice, or both sides now lead away; smooth them, as "
        "tanh(v/1e-6) smooths a sign");
}
