#include "solver/trajectory.h"

#include "solver/events/consistency.h"
#include "solver/events/scan.h"
#include "solver/solver_code.h"

#include <string.h>

// After landing with a step this much shorter than the last, differences across it are rounding.
#define TOO_SHORT_TO_KEEP 1e-4
// The way that a switch is moving, before and after an event, is taken over this share of a step.
#define NUDGE 1e-3
// What a sample costs in the search for a change, apart from the formulas of the switches.
enum { OPERATIONS_PER_SAMPLE = 150 };

static System *system_of(const Trajectory *trajectory) {
    return trajectory->stepper.workspace.system;
}
static double direction(const Trajectory *trajectory) {
    return trajectory->stepper.workspace.direction;
}

void trajectory_create(Arena *arena, Trajectory *trajectory, System *system) {
    *trajectory = (Trajectory){.plain = system->switch_count == 0 && system->event_count == 0};
    trajectory->y = NEW(arena, double, system->size);
    stepper_create(arena, &trajectory->stepper, system);
    switches_create(arena, &trajectory->switches, system,
                    trajectory->stepper.workspace.constraints);
    events_create(arena, &trajectory->events, system);
}

bool trajectory_fail(Trajectory *trajectory, Cause cause, size_t culprit) {
    Failure *failure = &trajectory->stepper.workspace.failure;
    failure->cause = cause;
    failure->trouble = TROUBLE_NONE;
    failure->culprit = culprit;
    failure->step = trajectory->stepper.step.k;
    trajectory->point.upcoming = NO_EVENT;
    trajectory->finished = true;
    return false;
}

// Sets the point's upcoming event. The system must hold the point's state.
static bool choose_event(Trajectory *trajectory) {
    Events *events = &trajectory->events;
    trajectory->point.upcoming = events_choose(events, trajectory->point.t);
    return !events->failure || trajectory_fail(trajectory, events->failure, events->culprit);
}

static bool keep_constraints(Trajectory *trajectory, double t, double *y) {
    Workspace *w = &trajectory->stepper.workspace;
    return !w->constraints || make_consistent(w, &trajectory->switches, t, y) ||
           trajectory_fail(trajectory, FAILURE_NO_ROOT, 0);
}

void trajectory_start(Trajectory *trajectory, const Settings *settings, const double *y) {
    stepper_start(&trajectory->stepper, settings, y);
    const double t = settings->t_start;
    trajectory->point = (Point){t, stepper_state(&trajectory->stepper), NO_EVENT, NO_EVENT};
    trajectory->finished = t == settings->t_end;
    trajectory->must_restart = true;
    trajectory->modes_are_new = trajectory->keeps_stride = trajectory->stopped = false;
    if (trajectory->plain) {
        keep_constraints(trajectory, t, stepper_state(&trajectory->stepper));
        return;
    }
    trajectory->point.y = memcpy(trajectory->y, y, system_of(trajectory)->size * sizeof *y);
    trajectory->position = 0;
    trajectory->settled_at = direction(trajectory) * t;
    trajectory->last_fired = NO_EVENT;
    switches_start(&trajectory->switches, trajectory_settings(trajectory));
    switches_settle(&trajectory->switches, t, y);
    if (!keep_constraints(trajectory, t, trajectory->y))
        return;
    gates_start(&trajectory->gates);
    events_start(&trajectory->events, settings);
    trajectory->knots = (Knots){0};
    events_reach(&trajectory->events, t);
    choose_event(trajectory);
}

// Carries out the assignments of the point's upcoming event, and lets the switches follow.
static bool fire_with_changes(Trajectory *trajectory) {
    System *system = system_of(trajectory);
    Switches *switches = &trajectory->switches;
    const Point *point = &trajectory->point;
    const size_t bytes = system->size * sizeof(double);
    const double t = trajectory_switch_time(trajectory, point->t),
                 nudge = direction(trajectory) * NUDGE * trajectory->stepper.step.k;
    switches_wake(switches, t, trajectory->y);
    switches_before_event(switches, t, trajectory->y, nudge);
    memcpy(system->y, trajectory->y, bytes);
    if (!events_fire(&trajectory->events, point->t))
        return trajectory_fail(trajectory, FAILURE_ASSIGNMENT, point->upcoming);
    memcpy(trajectory->y, system->y, bytes);
    keep_nonnegative(trajectory_settings(trajectory), trajectory->y, system->size);
    switches_after_event(switches, t, trajectory->y, nudge);
    if (!keep_constraints(trajectory, t, trajectory->y))
        return false;
    events_notice(&trajectory->events, point->t);
    trajectory->must_restart = true;
    return true;
}

static bool fire(Trajectory *trajectory) {
    System *system = system_of(trajectory);
    Point *point = &trajectory->point;
    const EventSettings *event = &trajectory_settings(trajectory)->events[point->upcoming];
    if (!event->changes) {
        memcpy(system->y, trajectory->y, system->size * sizeof(double));
        events_fire(&trajectory->events, point->t);
    } else if (!fire_with_changes(trajectory)) {
        return false;
    }
    trajectory->finished |= event->stops;
    trajectory->stopped |= event->stops;
    trajectory->last_fired = point->event = point->upcoming;
    choose_event(trajectory); // this firing stands, even if what it set off has failed
    return true;
}

static bool restart(Trajectory *trajectory) {
    Stepper *stepper = &trajectory->stepper;
    if (!trajectory->plain)
        stepper_cut(stepper, trajectory->position, trajectory->point.t, trajectory->y);
    trajectory->must_restart = trajectory->modes_are_new = false;
    lookahead_restart(&trajectory->ahead, trajectory->settled_at);
    const double stride = stepper->stride;
    bool restarted = stepper_restart(stepper);
    if (trajectory->keeps_stride)
        stepper->stride = larger(stride, stepper->stride);
    trajectory->keeps_stride = false;
    trajectory->position = stepper->clock.position;
    return restarted;
}

// Sets the clock's limit. False if that leaves no room for a step: two instants lie together.
static bool prepare_step(Trajectory *trajectory) {
    Stepper *stepper = &trajectory->stepper;
    Switches *switches = &trajectory->switches;
    Clock *clock = &stepper->clock;
    clock_limit(clock, events_horizon(&trajectory->events));
    if (switches->on_time)
        lookahead_limit_step(&trajectory->ahead, switches, stepper);
    if (clock->limit_position <= clock->position) {
        stepper->step.lands = true;
        stepper->step.t = clock->t = clock->limit;
        return false;
    }
    if (switches->released)
        switches_reclaim(switches, trajectory_switch_time(trajectory, clock->t),
                         stepper_state(stepper));
    return true;
}

static bool take_step(Trajectory *trajectory) {
    Stepper *stepper = &trajectory->stepper;
    Switches *switches = &trajectory->switches;
    const Clock *clock = &stepper->clock;
    if (!stepper->awaits && !prepare_step(trajectory))
        return true;
    const double k_before = stepper->step.k;
    if (!stepper_step(stepper))
        return false;
    trajectory->must_restart =
        stepper->step.lands && stepper->step.k < TOO_SHORT_TO_KEEP * k_before;
    // A kink may be the gate of a dormant switch, and once released it could open unseen.
    if (switches->kinks && !switches->dormant)
        switches_release_noise(switches, trajectory_switch_time(trajectory, clock->t),
                               stepper_state(stepper));
    return true;
}

// The time and state at a position in the last step.
static double visit(Trajectory *trajectory, double position, double *y) {
    Stepper *stepper = &trajectory->stepper;
    const Clock *clock = &stepper->clock;
    if (position == clock->position) {
        memcpy(y, stepper_state(stepper), system_of(trajectory)->size * sizeof *y);
        return clock->t;
    }
    stepper_interpolate(stepper, (clock->position - position) * clock->unit, y);
    const double sign = direction(trajectory), t = sign * grid_at(&clock->grid, position),
                 before = sign * trajectory->point.t;
    // A point within rounding of the one before belongs to the same instant.
    const bool just_after =
        position - trajectory->position <= rounding_of(position, clock->position);
    return sign * (just_after ? before : clamp(t, before, sign * clock->t));
}

static void sample_solution(void *context, double position) {
    System *system = system_of(context);
    double t = visit(context, position, system->y);
    system->evaluate_switches(system->context, trajectory_switch_time(context, t));
}

// A fixed step is split at every change, whatever comes of it.
static bool is_absorbed(Trajectory *trajectory) {
    return trajectory_settings(trajectory)->control == CONTROL_SMOOTH &&
           gates_absorb_change(&trajectory->gates, &trajectory->switches,
                               &trajectory->stepper.guards.formulas);
}

// Lets the switches change at the point, and settles what the stepper must forget because of them.
// `t` is the point's switch time. Returns a switch that changes without end, or SIZE_MAX.
static size_t move_switches(Trajectory *trajectory, double t) {
    const Point *point = &trajectory->point;
    Switches *switches = &trajectory->switches;
    Stepper *stepper = &trajectory->stepper;
    size_t stuck;
    const Kept kept = switches_arrive(switches, t, point->y, stepper->step.k, &stuck)
                          ? knots_pass(&trajectory->knots, switches, stepper, point->t)
                          : KEEP_HISTORY;
    trajectory->modes_are_new = kept != KEEP_HISTORY && !is_absorbed(trajectory);
    trajectory->keeps_stride = trajectory->modes_are_new && kept == KEEP_STRIDE;
    trajectory->must_restart |= trajectory->modes_are_new;
    if (trajectory->modes_are_new)
        switches_wake(switches, t, point->y);
    return stuck;
}

static bool trigger_events(Trajectory *trajectory, double t, bool on_limit) {
    const Point *point = &trajectory->point;
    Events *events = &trajectory->events;
    events_begin_instant(events);
    switches_evaluate_touched(&trajectory->switches, t, point->y);
    events_notice(events, point->t);
    switches_settle(&trajectory->switches, t, point->y);
    if (trajectory->modes_are_new && !keep_constraints(trajectory, t, trajectory->y))
        return false;
    events_notice_passed(events, point->t);
    if (on_limit)
        events_reach(events, point->t);
    // A delay that has just begun may end inside the step that has been taken.
    trajectory->must_restart |=
        direction(trajectory) * (trajectory->stepper.clock.t - events_horizon(events)) > 0;
    return choose_event(trajectory);
}

// The point is on a change of some switch, or on the clock's limit.
static bool meet_instant(Trajectory *trajectory, bool on_limit) {
    const Point *point = &trajectory->point;
    const double now = direction(trajectory) * point->t;
    trajectory->settled_at =
        larger(trajectory->settled_at, on_limit ? lookahead_arrive(&trajectory->ahead, now) : now);
    const double t = trajectory_switch_time(trajectory, point->t);
    const size_t stuck = move_switches(trajectory, t);
    if (!trigger_events(trajectory, t, on_limit))
        return false;
    trajectory->finished = on_limit && point->t == trajectory_settings(trajectory)->t_end;
    if (stuck == SIZE_MAX)
        return true;
    const size_t event = point->upcoming != NO_EVENT ? point->upcoming : trajectory->last_fired;
    return system_of(trajectory)->switches[stuck].feeds_event && event != NO_EVENT
               ? trajectory_fail(trajectory, FAILURE_PILE_UP, event)
               : trajectory_fail(trajectory, FAILURE_CHATTER, stuck);
}

// Moves the point to the first change in what is left of the step, or else to the step's end.
// Returns whether there is anything to show for it. A restart drops the step, so what lies between
// the last point shown and here must be shown first.
static bool arrive(Trajectory *trajectory, double t_shown) {
    Point *point = &trajectory->point;
    const Stepper *stepper = &trajectory->stepper;
    const double end = stepper->clock.position;
    const bool moves = trajectory->position < end;
    const Path path = {trajectory, sample_solution, stepper->clock.unit, true};

    Change change;
    const bool changes =
        moves && trajectory->switches.on_state &&
        scan_for_change(&trajectory->switches, &path, trajectory->position, end, &change);
    const double position = changes && end - change.seen > rounding_of(end, 0) ? change.seen : end;
    point->t = visit(trajectory, position, trajectory->y);
    point->event = NO_EVENT;
    trajectory->position = position;

    const bool on_limit = position == end && stepper->step.lands;
    if ((changes || on_limit) && !meet_instant(trajectory, on_limit))
        return false;
    if (point->upcoming != NO_EVENT || (moves && position == end))
        return true;
    return (trajectory->must_restart || trajectory->finished) && point->t != t_shown;
}

// One step may hold any number of changes that do nothing. After so many, one is shown as a point,
// so that the caller can report progress and be interrupted.
enum { MOST_UNSHOWN_CHANGES = 128 };

static bool next_with_events(Trajectory *trajectory) {
    if (trajectory->point.upcoming != NO_EVENT)
        return fire(trajectory);
    const double t_shown = trajectory->point.t;
    for (int changes = 1; !trajectory->finished; changes++) {
        if (trajectory->must_restart && !restart(trajectory))
            return false;
        if (trajectory->position == trajectory->stepper.clock.position && !take_step(trajectory))
            return false;
        if (arrive(trajectory, t_shown) ||
            (changes >= MOST_UNSHOWN_CHANGES && !trajectory->finished &&
             trajectory->point.t != t_shown))
            return true;
    }
    return false;
}

bool trajectory_next(Trajectory *trajectory) {
    if (!trajectory->plain)
        return next_with_events(trajectory);
    if (trajectory->finished || (trajectory->must_restart && !restart(trajectory)) ||
        !stepper_step(&trajectory->stepper))
        return false;
    trajectory->point.t = trajectory->stepper.clock.t;
    trajectory->point.y = stepper_state(&trajectory->stepper);
    trajectory->finished = trajectory->stepper.step.lands;
    return true;
}

void trajectory_interpolate(Trajectory *trajectory, double t, double *y) {
    const Clock *clock = &trajectory->stepper.clock;
    double back = clock->position * clock->unit - direction(trajectory) * (t - clock->grid.start);
    // A Runge-Kutta scheme interpolates by evaluating f.
    if (trajectory->modes_are_new)
        switches_swap_modes(&trajectory->switches);
    stepper_interpolate(&trajectory->stepper, back, y);
    if (trajectory->modes_are_new)
        switches_swap_modes(&trajectory->switches);
}

const double *trajectory_state_at(Trajectory *trajectory, double t, double *room) {
    if (t == trajectory->point.t)
        return trajectory->point.y;
    trajectory_interpolate(trajectory, t, room);
    return room;
}

double trajectory_operations(const Trajectory *trajectory) {
    const SolverCode *code = trajectory_settings(trajectory)->code;
    return work_operations(&code->system, &code->choice, trajectory_work(trajectory)) +
           (double)(guards_work(&trajectory->stepper.guards) +
                    trajectory->switches.evaluations *
                        (code->system.switching_length + OPERATIONS_PER_SAMPLE));
}
