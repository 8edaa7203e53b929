#include "study/check/check.h"

#include "solver/schemes/stiffness.h"

// The second run's rtol is this share of the first's, so that its own error hardly counts.
#define TIGHTER 0.01
#define LOOSEST_RTOL 1e-8 // a run that is far off needs more than a hundredth to judge it
// The first run has stepped over what a guard saw if its step is this many times as long.
#define MUCH_LONGER 4
#define RADIANS_DAMPED 3 // a step this long in a growing mode's own time does not follow it
// A state is lost below a given atol if it is within this factor of it, and off by this share.
#define NEAR_ATOL 100
#define WRONG_SHARE 0.01
// A state is only the first run's errors in others if it is this much smaller in the second run,
// and within this factor of what the tolerance allows in the terms of its rate.
#define MUCH_SMALLER 10
#define NOISE_MARGIN 100
#define SHARE_FOR_ROUNDING 0.1 // of the budget, which the first run may take alone
// A comparison evaluates both interpolants, which may take three stages each. A stage costs f, and
// this much for each state.
enum { STAGES_PER_COMPARISON = 6, OPERATIONS_PER_STATE = 20 };

Check *check_create(Setup *setup, Trajectory *first, size_t points_per_tick) {
    Arena *arena = setup->arena;
    const Model *model = setup->compiled->model;
    Check *check = NEW(arena, Check, 1);
    *check = (Check){setup,
                     first,
                     .points_per_tick = points_per_tick,
                     .state = NEW(arena, StateCheck, model->size),
                     .y = NEW(arena, double, model->size),
                     .truth = NEW(arena, double, model->size)};
    evaluator_create(arena, &check->evaluator, model);
    trajectory_create(arena, &check->trajectory, &check->evaluator.system);
    rounding_watch_create(arena, &check->rounding, model->size);
    tight_settings_create(arena, &check->tight, model->size);
    return check;
}

void check_start_second_run(Check *check) {
    check->evaluator.registers.interpreted = check->setup->interpreted;
    evaluator_set_parameters(&check->evaluator, check->setup->parameters);
    trajectory_start(&check->trajectory, &check->tight.settings, check->setup->initial);
}

void check_start(Check *check, const Settings *given, double budget) {
    Settings *tight = &check->tight.settings;
    tighten(&check->tight, given, smaller(TIGHTER, LOOSEST_RTOL / given->rtol));
    use_check_method(tight, check->setup);
    tight->step = tight->min_step = 0;
    tight->max_steps = larger(given->control == CONTROL_FIXED ? 0 : given->max_steps,
                              keys[KEY_MAX_STEPS].fallback) /
                       TIGHTER;
    check_start_second_run(check);

    check->given = given;
    check->monitor = (Monitor){0};
    check->stopped = false;
    check->stage = CHECK_FOLLOWS;
    check->budget = budget;
    check->comparisons = check->elapsed = check->row_error = check->feature_step = 0;
    check->feature_at = check->growth_at = INFINITY;
    check->features_met = check->stiff_steps = 0;
    rounding_watch_start(&check->rounding, check->evaluator.system.size, tight->method->solves);
    for (size_t i = 0; i < check->evaluator.system.size; i++)
        check->state[i] = (StateCheck){.peak = fabs(check->setup->initial[i]), .lost_at = INFINITY};
}

static double elapsed_at(const Check *check, double t) {
    return fabs(t - check->given->t_start);
}

double check_work(const Check *check) {
    const SystemCode *code = &check->tight.settings.code->system;
    return trajectory_operations(check->first) + trajectory_operations(&check->trajectory) +
           check->comparisons * (double)(STAGES_PER_COMPARISON *
                                         (code->rhs->length + OPERATIONS_PER_STATE * code->size));
}

static void note_state(Check *check, size_t i, double elapsed, double duration) {
    const Settings *settings = check->given;
    StateCheck *state = &check->state[i];
    const double size = fabs(check->truth[i]), error = fabs(check->y[i] - check->truth[i]);
    state->peak = larger(size, state->peak);
    state->first_peak = larger(fabs(check->y[i]), state->first_peak);
    state->final_error = error;
    record_add(&state->errors, error, elapsed, duration);
    if (settings->control != CONTROL_SMOOTH ||
        (settings->automatic_atol && settings->automatic_atol[i]))
        return;
    if (size > NEAR_ATOL * settings->atol[i])
        state->regrew |= state->lost_at < elapsed && error > WRONG_SHARE * size;
    else if (error > WRONG_SHARE * size)
        state->lost_at = smaller(elapsed, state->lost_at);
}

// A run that an event has stopped stays where it is.
static void state_at(Trajectory *trajectory, double t, double *y, size_t size) {
    if (trajectory->finished &&
        trajectory->stepper.workspace.direction * (t - trajectory->point.t) >= 0)
        memcpy(y, trajectory->point.y, size * sizeof *y);
    else
        trajectory_interpolate(trajectory, t, y);
}

static void compare_up_to(Check *check, double end) {
    const size_t n = check->evaluator.system.size;
    const double duration = end - check->elapsed, middle = check->elapsed + duration / 2;
    if (!(duration > 0))
        return;
    const double t = check->given->t_start + direction_of(check->given) * middle;
    state_at(check->first, t, check->y, n);
    state_at(&check->trajectory, t, check->truth, n);
    for (size_t i = 0; i < n; i++)
        note_state(check, i, middle, duration);
    check->elapsed = end;
    check->comparisons++;
}

static void note_guards(Check *check) {
    const Stepper *stepper = &check->trajectory.stepper;
    const double first_step = check->first->stepper.step.k;
    if (stepper->guards.features_met > check->features_met &&
        first_step > MUCH_LONGER * stepper->step.k) {
        check->feature_at = smaller(check->elapsed, check->feature_at);
        check->feature_step = larger(first_step, check->feature_step);
    }
    if (first_step * stepper->guards.growth.rate > RADIANS_DAMPED)
        check->growth_at = smaller(check->elapsed, check->growth_at);
    check->features_met = stepper->guards.features_met;
}

static bool is_told_to_stop(const Check *check) {
    const Monitor *monitor = &check->monitor;
    return monitor->tick &&
           (trajectory_work(&check->trajectory)->steps + 1) % check->points_per_tick == 0 &&
           !monitor->tick(monitor->context, check->elapsed / settings_span(check->given));
}

// False if the tighter run has no further point.
static bool advance(Check *check) {
    check->stopped = is_told_to_stop(check);
    if (check->stopped || check_work(check) > check->budget) {
        check->stage = CHECK_GAVE_UP;
        return false;
    }
    if (trajectory_next(&check->trajectory)) {
        note_guards(check);
        rounding_watch_follow(&check->rounding, &check->trajectory);
        return true;
    }
    const Failure *failure = trajectory_failure(&check->trajectory);
    if (failure->cause)
        check->stage = failure->cause == FAILURE_MAX_STEPS || failure->cause == FAILURE_TOLERANCE ||
                               failure->trouble == TROUBLE_MEMORY
                           ? CHECK_GAVE_UP
                           : CHECK_FAILED;
    return false;
}

static void advance_to(Check *check, double elapsed) {
    while (check->stage == CHECK_FOLLOWS &&
           elapsed_at(check, check->trajectory.point.t) < elapsed) {
        compare_up_to(check, elapsed_at(check, check->trajectory.point.t));
        if (!advance(check))
            return;
    }
}

void check_follow(Check *check) {
    const Workspace *w = &check->first->stepper.workspace;
    check->stiff_steps += w->method == METHOD_DOP853 && stiffness_is_felt(w->stiffness);
    const double elapsed = elapsed_at(check, check->first->point.t);
    advance_to(check, elapsed);
    if (check->stage == CHECK_FOLLOWS)
        compare_up_to(check, elapsed);
}

// A formula that cancels is noisy, and can stall the tighter run before it does real harm.
static void watch_first_run_alone(Check *check) {
    check->rounding.next_step = 0;
    while (trajectory_operations(check->first) < SHARE_FOR_ROUNDING * check->budget &&
           isfinite(check->budget) && trajectory_next(check->first))
        rounding_watch_follow(&check->rounding, check->first);
}

void check_finish(Check *check) {
    check_follow(check);
    while (check->stage == CHECK_FOLLOWS && advance(check))
        continue;
    if (check->stage == CHECK_GAVE_UP && !check->stopped)
        watch_first_run_alone(check);
    if (check->stage != CHECK_FOLLOWS)
        return;
    const size_t n = check->evaluator.system.size;
    memcpy(check->y, check->first->point.y, n * sizeof(double));
    memcpy(check->truth, check->trajectory.point.y, n * sizeof(double));
    for (size_t i = 0; i < n; i++)
        note_state(check, i, check->elapsed, 0);
    check->stage = CHECK_COMPLETE;
}

bool check_gets_past_failure(Check *check, double budget) {
    check_start(check, &check->setup->settings, trajectory_operations(check->first) + budget);
    const double goal = WELL_PAST * elapsed_at(check, check->first->point.t);
    while (elapsed_at(check, check->trajectory.point.t) <= goal && advance(check))
        continue;
    return check->stage == CHECK_FOLLOWS;
}

// Its true value may be zero, with the first run's errors in other states all that there is to it.
bool check_is_noise(const Check *check, size_t i) {
    const StateCheck *state = &check->state[i];
    const StateRounding *rounding = &check->rounding.state[i];
    const bool shrinks_with_tolerance =
        state->peak < state->first_peak / MUCH_SMALLER &&
        state->first_peak < NOISE_MARGIN * check->given->rtol * rounding->terms;
    const double size = larger(state->peak, state->first_peak);
    const bool is_unresolved =
        rounding_leaves_unresolved(rounding, size, check->tight.settings.rtol) ||
        size < NOISE_MARGIN * rounding->from_unresolved;
    return rounding_explains(rounding, size) || shrinks_with_tolerance || is_unresolved;
}

// At an event the two runs may be on different sides of it, so the last estimate stands.
double check_row(Check *check, double t, const double *y) {
    const Point *point = &check->first->point;
    advance_to(check, elapsed_at(check, t));
    if (check->stage > CHECK_COMPLETE)
        return NAN;
    if (t == check->given->t_start ||
        (t == point->t && (point->event != NO_EVENT || point->upcoming != NO_EVENT)))
        return check->row_error;
    state_at(&check->trajectory, t, check->truth, check->evaluator.system.size);
    check->row_error = 0;
    for (size_t i = 0; i < check->evaluator.system.size; i++) {
        const double size = larger(check->state[i].peak, larger(fabs(check->truth[i]), fabs(y[i])));
        if (!check_is_noise(check, i))
            check->row_error = larger(fabs(y[i] - check->truth[i]) / size, check->row_error);
    }
    return check->row_error;
}
