#include "solver/instant.h"

#include "solver/switches/bounces.h"
#include "solver/switches/consistency.h"
#include "solver/switches/slide.h"

// The way that a switch is heading is taken over this fraction of the last step; or, before the
// first, over this fraction of the span.
#define NUDGE 1e-3
#define FIRST_NUDGE 1e-7

void instants_create(Arena *arena, Instants *instants, Stepper *stepper, Point *point, double *y) {
    *instants = (Instants){.stepper = stepper, .point = point};
    instants->y = y;
    switches_create(arena, &instants->switches, &stepper->workspace);
    events_create(arena, &instants->events, &stepper->workspace.field);
}

bool instants_fail(Instants *instants, Cause cause, size_t culprit) {
    Failure *failure = &instants->stepper->workspace.failure;
    failure->cause = cause;
    failure->rejection = REJECT_NONE;
    failure->culprit = culprit;
    failure->step = instants->stepper->step.k;
    instants->point->upcoming = NO_EVENT;
    instants->is_last = true;
    return false;
}

static double switch_time(const Instants *instants) {
    return instants_switch_time(instants, instants->point->t);
}

static double nudge_of(const Instants *instants) {
    return instants->stepper->workspace.direction * NUDGE * instants->stepper->step.k;
}

static bool keep_constraints(Instants *instants) {
    Workspace *w = &instants->stepper->workspace;
    return !w->constraints ||
           make_consistent(w, &instants->switches, switch_time(instants), instants->y) ||
           instants_fail(instants, FAILURE_NO_ROOT, 0);
}

static void note_jump(Instants *instants, Kept kept) {
    instants->kept = kept;
    instants->may_slide =
        instants->switches.jumps > 0 || instants->stepper->workspace.settings->nonnegative;
}

// Sets the point's upcoming event. The system must hold the point's state.
static bool choose_event(Instants *instants) {
    Events *events = &instants->events;
    instants->point->upcoming = events_choose(events, instants->point->t);
    return !events->failure || instants_fail(instants, events->failure, events->culprit);
}

// Chooses the next event; and once none is left, settles what slides, which may trigger more.
static bool go_on(Instants *instants) {
    const Workspace *w = &instants->stepper->workspace;
    if (!choose_event(instants))
        return false;
    if (instants->point->upcoming != NO_EVENT || !instants->may_slide || instants->is_last)
        return true;
    instants->may_slide = false;
    const double nudge = w->work.steps > 0
                             ? nudge_of(instants)
                             : w->direction * FIRST_NUDGE * settings_span(w->settings);
    switch (slide_settle(&instants->switches, switch_time(instants), instants->y, nudge)) {
    case SLIDE_NOTHING: return true;
    case SLIDE_AMBIGUOUS:
        return instants_fail(instants, FAILURE_AMBIGUOUS, slide_culprit(&instants->switches));
    default: break;
    }
    if (!keep_constraints(instants))
        return false;
    switches_evaluate(&instants->switches, switch_time(instants), instants->y);
    events_notice_sliding(&instants->events, instants->point->t);
    return choose_event(instants);
}

void instants_start(Instants *instants) {
    const Workspace *w = &instants->stepper->workspace;
    const double t = instants->point->t;
    note_jump(instants, KEEP_NOTHING);
    instants->is_last = t == w->settings->t_end;
    instants->has_stopped = false;
    instants->last_fired = NO_EVENT;
    instants->settled_at = w->direction * t;
    instants->knots = (Knots){0};
    gates_start(&instants->gates);
    switches_start(&instants->switches);
    switches_settle(&instants->switches, t, instants->y);
    if (!keep_constraints(instants))
        return;
    events_start(&instants->events, w->settings);
    events_reach(&instants->events, t);
    go_on(instants);
}

bool instants_follow_step(Instants *instants) {
    Workspace *w = &instants->stepper->workspace;
    Switches *switches = &instants->switches;
    const double t = instants_switch_time(instants, instants->stepper->clock.t);
    // In max(x, 0)*(y > 1), we stop watching y > 1 while the max is 0. So we must keep watching the
    // max.
    if (switches->kinks && switches->in_state[DORMANT] == 0)
        switches_release_noise(switches, t, w->state);
    return w->field.surfaces.list.count < 2 || field_is_unique(&w->field, t, w->state, true) ||
           instants_fail(instants, FAILURE_AMBIGUOUS, slide_culprit(switches));
}

// What the stepper can keep after some switches have changed f. A change that is shut off by a gate
// (gates.h) needs no restart. But a fixed step is split at every change; and gates are judged on
// one branch of each switch, where one that slides has two.
static Kept kept_after_change(Instants *instants) {
    Stepper *stepper = instants->stepper;
    Switches *switches = &instants->switches;
    const Kept kept = knots_pass(&instants->knots, switches, stepper, instants->point->t);
    return kept != KEEP_HISTORY && stepper->control->has_tolerances &&
                   switches->in_state[SLIDING] == 0 &&
                   gates_absorb_change(&instants->gates, switches, &stepper->guards.formulas)
               ? KEEP_HISTORY
               : kept;
}

static bool trigger_events(Instants *instants, bool on_limit, bool has_jumped) {
    const Point *point = instants->point;
    const Stepper *stepper = instants->stepper;
    Events *events = &instants->events;
    events_begin_instant(events);
    switches_evaluate_touched(&instants->switches, switch_time(instants), point->y);
    events_notice(events, point->t);
    switches_settle(&instants->switches, switch_time(instants), point->y);
    if (has_jumped && !keep_constraints(instants))
        return false;
    events_notice_passed(events, point->t);
    if (on_limit)
        events_reach(events, point->t);
    // A delay that has just begun may end inside the step that has been taken.
    if (instants->kept == KEEP_HISTORY &&
        stepper->workspace.direction * (stepper->clock.t - events_horizon(events)) > 0)
        instants->kept = KEEP_NOTHING;
    return true;
}

bool instants_meet(Instants *instants, bool on_limit, bool crosses_margin) {
    const Point *point = instants->point;
    const Workspace *w = &instants->stepper->workspace;
    Switches *switches = &instants->switches;
    instants_advance_to(instants, w->direction * point->t);
    const size_t surfaces = w->field.surfaces.list.count;
    const Arrival arrival =
        switches_arrive(switches, switch_time(instants), point->y, instants->stepper->step.k);
    const Kept kept = crosses_margin || w->field.surfaces.list.count < surfaces ? KEEP_NOTHING
                      : arrival.changes_f ? kept_after_change(instants)
                                          : KEEP_HISTORY;
    if (kept != KEEP_HISTORY) {
        note_jump(instants, kept);
        switches_wake(switches, switch_time(instants), point->y);
    }
    if (!trigger_events(instants, on_limit, kept != KEEP_HISTORY))
        return false;
    instants->is_last = on_limit && point->t == w->settings->t_end;
    if (arrival.chattering == SIZE_MAX)
        return go_on(instants);

    if (!choose_event(instants))
        return false;
    const size_t event = point->upcoming != NO_EVENT ? point->upcoming : instants->last_fired;
    return w->system->switches[arrival.chattering].feeds_event && event != NO_EVENT
               ? instants_fail(instants, FAILURE_PILE_UP, event)
               : instants_fail(instants, FAILURE_CHATTER, arrival.chattering);
}

// Carries out the assignments of the point's upcoming event, and lets the switches follow.
static bool fire_with_changes(Instants *instants) {
    Workspace *w = &instants->stepper->workspace;
    Switches *switches = &instants->switches;
    const Point *point = instants->point;
    const size_t bytes = w->system->size * sizeof(double);
    const double t = switch_time(instants);
    switches_wake(switches, t, instants->y);
    bounces_before_event(switches, t, instants->y, nudge_of(instants));
    memcpy(w->system->y, instants->y, bytes);
    if (!events_fire(&instants->events, point->t))
        return instants_fail(instants, FAILURE_ASSIGNMENT, point->upcoming);
    memcpy(instants->y, w->system->y, bytes);
    bounds_lift(&w->field.bounds, instants->y);
    bounces_after_event(switches, t, instants->y, nudge_of(instants));
    if (!keep_constraints(instants))
        return false;
    events_notice(&instants->events, point->t);
    note_jump(instants, instants->kept == KEEP_STEP_SIZE ? KEEP_STEP_SIZE : KEEP_NOTHING);
    return true;
}

bool instants_fire(Instants *instants) {
    const Workspace *w = &instants->stepper->workspace;
    Point *point = instants->point;
    const EventSettings *event = &w->settings->events[point->upcoming];
    if (!event->changes) {
        memcpy(w->system->y, instants->y, w->system->size * sizeof(double));
        events_fire(&instants->events, point->t);
    } else if (!fire_with_changes(instants)) {
        return false;
    }
    instants->is_last |= event->stops;
    instants->has_stopped |= event->stops;
    instants->last_fired = point->event = point->upcoming;
    go_on(instants); // this firing stands, even if what it set off has failed
    return true;
}
