#include "solver/trajectory.h"

#include "solver/schemes/restrict.h"
#include "solver/stateless.h"
#include "solver/workspace/solver_code.h"

// After reaching the clock's limit with a step this much shorter than the last, differences across
// that step are rounding, and a multistep method must not build on them.
#define TOO_SHORT_TO_KEEP 1e-4
// What a sample costs in the scan, apart from the formulas of the switches.
enum { OPERATIONS_PER_SAMPLE = 150 };
// One step may hold any number of changes that do nothing. After so many, one is shown as a point,
// so that the caller can report progress and be interrupted.
enum { MOST_UNSHOWN_CHANGES = 128 };

static Workspace *workspace_of(Trajectory *trajectory) {
    return &trajectory->stepper.workspace;
}

void trajectory_create(Arena *arena, Trajectory *trajectory, System *system) {
    const size_t room = system_size_if_switched(system);
    *trajectory =
        (Trajectory){.margins = {workspace_of(trajectory), .allowance = NEW(arena, double, room)},
                     .y = NEW(arena, double, system->size),
                     .raw = NEW(arena, double, room),
                     .sample = NEW(arena, double, room),
                     .modes = NEW(arena, double, system->switch_count)};
    stepper_create(arena, &trajectory->stepper, system);
    instants_create(arena, &trajectory->instants, &trajectory->stepper, &trajectory->point,
                    trajectory->y);
}

void trajectory_start(Trajectory *trajectory, const Settings *settings, const double *y) {
    const size_t n = workspace_of(trajectory)->system->size;
    trajectory->settings = *settings;
    stepper_start(&trajectory->stepper, &trajectory->settings,
                  n > 0 ? settings->method->scheme : stateless_take_over(&trajectory->settings), y);
    trajectory->point = (Point){settings->t_start, memcpy(trajectory->y, y, n * sizeof *y),
                                NO_EVENT, .upcoming = NO_EVENT};
    trajectory->is_plain = false;
    trajectory->position = 0;
    trajectory->t_shown = settings->t_start;
    instants_start(&trajectory->instants);
}

static Outcome restart(Trajectory *trajectory) {
    Instants *instants = &trajectory->instants;
    lookahead_restart(&trajectory->ahead, instants->settled_at);
    const Outcome outcome =
        stepper_restart(&trajectory->stepper, trajectory->position, trajectory->point.t,
                        trajectory->y, instants->kept == KEEP_STEP_SIZE);
    instants->kept = KEEP_HISTORY;
    trajectory->position = trajectory->stepper.clock.position;
    return outcome;
}

// Sets the clock's limit. False if that leaves no room for a step: two instants lie together.
static bool prepare_step(Trajectory *trajectory) {
    Stepper *stepper = &trajectory->stepper;
    Switches *switches = &trajectory->instants.switches;
    Clock *clock = &stepper->clock;
    clock_limit(clock, events_horizon(&trajectory->instants.events));
    if (switches->on_time)
        lookahead_limit_step(&trajectory->ahead, switches, stepper);
    if (clock->limit_position <= clock->position) {
        stepper_skip_to_limit(stepper);
        return false;
    }
    if (switches->in_state[RELEASED] > 0)
        switches_reclaim(switches, instants_switch_time(&trajectory->instants, clock->t),
                         stepper->workspace.state);
    return true;
}

static Outcome take_step(Trajectory *trajectory) {
    Stepper *stepper = &trajectory->stepper;
    if (!stepper_is_waiting(stepper) && !prepare_step(trajectory))
        return DONE;
    const double k_before = stepper->step.k;
    const Outcome outcome = stepper_step(stepper);
    if (outcome != DONE)
        return outcome;
    if (stepper->step.reaches_limit && stepper->step.k < TOO_SHORT_TO_KEEP * k_before)
        trajectory->instants.kept = KEEP_NOTHING;
    return instants_follow_step(&trajectory->instants) ? DONE : FAILED;
}

HOT_INLINE void interpolate(Stepper *stepper, double back, double *y) {
    const FinishedStep *step = stepper_finished_step(stepper);
    finished_step_at(step, clamp(back, 0, step->length), y);
}

// Returns the time at a position in the last step. Leaves the state there in `y`, and in `raw` as
// it was before any state was lifted to zero.
static double visit(Trajectory *trajectory, double position, double *y) {
    Stepper *stepper = &trajectory->stepper;
    Workspace *w = &stepper->workspace;
    const Clock *clock = &stepper->clock;
    const size_t bytes = w->system->size * sizeof *y;
    const bool is_end = position == clock->position;
    const double back = (clock->position - position) * clock->unit;
    if (is_end)
        memcpy(y, w->state, bytes);
    else
        interpolate(stepper, back, y);
    if (trajectory->margins.of_bounds > 0) {
        field_project(&w->field, clock->t - w->direction * back, y);
        memcpy(trajectory->raw, y, bytes);
    }
    if (!is_end || bounds_lift(&w->field.bounds, y))
        restrict_state(w, clock->t - w->direction * back, y);
    if (is_end)
        return clock->t;

    const double sign = w->direction, t = sign * grid_at(&clock->grid, position),
                 before = sign * trajectory->point.t;
    // A point within rounding of the one before belongs to the same instant.
    const bool just_after =
        position - trajectory->position <= rounding_of(position, clock->position);
    return sign * (just_after ? before : clamp(t, before, sign * clock->t));
}

static void sample_solution(void *context, double position, double *margins) {
    Trajectory *trajectory = context;
    const double t = visit(trajectory, position, trajectory->sample);
    if (trajectory->margins.count > 0)
        margins_evaluate(&trajectory->margins, t, trajectory->raw, trajectory->sample, margins);
    switches_evaluate(&trajectory->instants.switches,
                      instants_switch_time(&trajectory->instants, t), trajectory->sample);
}

// Moves the point to the first change in what is left of the step, or else to the step's end.
// Returns whether a formula may be about to change there, so that readers must see it first.
static bool arrive(Trajectory *trajectory) {
    Point *point = &trajectory->point;
    const Stepper *stepper = &trajectory->stepper;
    Switches *switches = &trajectory->instants.switches;
    const double end = stepper->clock.position;
    margins_plan(&trajectory->margins, point->y, stepper->step.k);
    const Path path = {trajectory, sample_solution, stepper->clock.unit, true,
                       trajectory->margins.count};
    Change change = {0};
    trajectory->has_moved = trajectory->position < end;
    trajectory->is_instant = trajectory->has_moved && switches->on_state + path.margins > 0 &&
                             scan_for_change(switches, &path, trajectory->position, end, &change);
    const double position =
        trajectory->is_instant && end - change.seen > rounding_of(end, 0) ? change.seen : end;
    *point = (Point){visit(trajectory, position, trajectory->y), trajectory->y, NO_EVENT,
                     .upcoming = NO_EVENT};
    trajectory->position = position;
    const bool comes_back =
        switches->in_state[LEAVING] > 0 &&
        switches_finish_leaving(switches, instants_switch_time(&trajectory->instants, point->t),
                                point->y);
    trajectory->is_on_limit = position == end && stepper->step.reaches_limit;
    trajectory->is_instant |= trajectory->is_on_limit || comes_back;
    trajectory->crosses_margin = change.of_margin;
    return change.of_formula || change.of_margin || comes_back ||
           (trajectory->is_on_limit && switches->system->switch_count > 0);
}

// Whether the point becomes a row. It must before a restart, which drops the step that the rows up
// to it are interpolated from.
static bool is_worth_showing(const Trajectory *trajectory, int changes) {
    const Instants *instants = &trajectory->instants;
    if (trajectory->point.upcoming != NO_EVENT ||
        (trajectory->has_moved && trajectory->position == trajectory->stepper.clock.position))
        return true;
    return trajectory->point.t != trajectory->t_shown &&
           (instants->kept != KEEP_HISTORY || instants->is_last || changes >= MOST_UNSHOWN_CHANGES);
}

static bool can_be_plain(Trajectory *trajectory) {
    const Workspace *w = workspace_of(trajectory);
    return w->system->switch_count + w->system->event_count == 0 && !field_slides(&w->field);
}

// Deals with whatever happens at the point. False if the run fails there.
static bool meet_instant(Trajectory *trajectory) {
    Instants *instants = &trajectory->instants;
    const double time = workspace_of(trajectory)->direction * trajectory->point.t;
    trajectory->point.is_left_limit = false;
    if (trajectory->is_on_limit)
        instants_advance_to(instants, lookahead_arrive(&trajectory->ahead, time));
    return !trajectory->is_instant ||
           instants_meet(instants, trajectory->is_on_limit, trajectory->crosses_margin);
}

static Next without_point(Outcome outcome) {
    return outcome == WAITING ? NEXT_WAITING : NEXT_FAILED;
}

static Next next_with_instants(Trajectory *trajectory);

// With no switch or event to look for, the next point is the end of the next step, unless that
// step takes a state through zero.
static Next next_plain(Trajectory *trajectory) {
    Stepper *stepper = &trajectory->stepper;
    Workspace *w = &stepper->workspace;
    // A lane may have moved the clock since the last point.
    const double position = stepper->clock.position, t = stepper->clock.t;
    if (w->field.bounds.count > 0)
        memcpy(trajectory->y, w->state, w->system->size * sizeof(double));
    const Outcome outcome = stepper_step(stepper);
    if (outcome != DONE)
        return without_point(outcome);
    if (w->field.bounds.count > 0 && margins_may_be_crossed(w)) {
        trajectory->is_plain = false;
        trajectory->position = position;
        trajectory->point.t = trajectory->t_shown = t;
        trajectory->point.y = trajectory->y;
        return next_with_instants(trajectory);
    }
    trajectory->point.t = stepper->clock.t;
    trajectory->point.y = w->state;
    trajectory->instants.is_last = stepper->step.reaches_limit;
    return NEXT_POINT;
}

// Makes sure that there is some of a step left beyond the point, or finds that the run is plain.
static Outcome provide_step(Trajectory *trajectory) {
    if (trajectory->instants.kept != KEEP_HISTORY && restart(trajectory) == FAILED)
        return FAILED;
    if (trajectory->position != trajectory->stepper.clock.position)
        return DONE;
    trajectory->point.is_hidden = false;
    trajectory->is_plain = can_be_plain(trajectory);
    return trajectory->is_plain ? DONE : take_step(trajectory);
}

static Next next_with_instants(Trajectory *trajectory) {
    Point *point = &trajectory->point;
    for (int changes = 1;; changes++) {
        if (!point->is_left_limit) {
            const Outcome outcome = provide_step(trajectory);
            if (outcome != DONE)
                return without_point(outcome);
            if (trajectory->is_plain)
                return next_plain(trajectory);
            if (arrive(trajectory)) {
                point->is_left_limit = point->is_hidden = true;
                return NEXT_POINT;
            }
        }
        if (!meet_instant(trajectory))
            return NEXT_FAILED;
        point->is_hidden = !is_worth_showing(trajectory, changes);
        if (!point->is_hidden)
            trajectory->t_shown = point->t;
        if (!point->is_hidden || trajectory->instants.is_last)
            return NEXT_POINT;
    }
}

Next trajectory_next(Trajectory *trajectory) {
    if (trajectory->point.upcoming != NO_EVENT)
        return instants_fire(&trajectory->instants) ? NEXT_POINT : NEXT_FAILED;
    if (trajectory_is_over(trajectory))
        return trajectory_failure(trajectory)->cause ? NEXT_FAILED : NEXT_ENDED;
    return trajectory->is_plain ? next_plain(trajectory) : next_with_instants(trajectory);
}

const double *trajectory_state_at(Trajectory *trajectory, double t, double *room) {
    if (t == trajectory->point.t)
        return trajectory->point.y;
    const Clock *clock = &trajectory->stepper.clock;
    Workspace *w = workspace_of(trajectory);
    // From the clock's position, which is finer than its time after a late start.
    interpolate(&trajectory->stepper,
                clock->position * clock->unit - w->direction * (t - clock->grid.start), room);
    restrict_state(w, t, room);
    return room;
}

// Each switch follows its g, which is the plain meaning of the equations; but those that slide are
// mixed as they are in the rates.
const double *trajectory_probe(Trajectory *trajectory, double t, const double *y) {
    Workspace *w = workspace_of(trajectory);
    const System *system = w->system;
    Surfaces *surfaces = &w->field.surfaces;
    memcpy(system->y, y, system->size * sizeof *y);
    if (surfaces->list.count > 0)
        field_evaluate(&w->field, t);
    for (size_t i = 0; i < system->switch_count; i++) {
        trajectory->modes[i] = system->mode[i];
        // At the left limit g has just passed its root, but if it is to slide it never gets there.
        const bool is_arriving = trajectory->point.is_left_limit && t == trajectory->point.t &&
                                 switch_can_slide(&system->switches[i]);
        if (!is_arriving && !switch_has_just_let_go(&trajectory->instants.switches, i))
            system->mode[i] = NAN;
    }
    if (surfaces->list.count > 0)
        surfaces_mix(surfaces, system->probe, system->context, t, system->probes,
                     system->probe_count);
    else
        system->probe(system->context, t);
    memcpy(system->mode, trajectory->modes, system->switch_count * sizeof(double));
    return system->probes;
}

double trajectory_operations(const Trajectory *trajectory) {
    const SolverCode *code = trajectory->settings.code;
    return work_operations(&code->system, &code->choice, trajectory_work(trajectory)) +
           (double)(guards_work(&trajectory->stepper.guards) +
                    trajectory->instants.switches.evaluations *
                        (code->system.switching_length + OPERATIONS_PER_SAMPLE));
}
