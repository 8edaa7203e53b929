#include "study/check/check.h"

#include "solver/schemes/stiffness.h"

// The second run's rtol is this fraction of the first's, so that its own error hardly counts.
#define TIGHTER 0.01
#define LOOSEST_RTOL 1e-8 // but at most this: at rtol = 0.1, a run at 1e-3 is no judge
// The second run's guards may shorten its steps for a narrow pulse. If the first run's step there
// is this many times as long, it has stepped over the pulse.
#define MUCH_LONGER 4
// An implicit step damps a mode exp(rate t) that should grow, once rate*step is this large.
#define RADIANS_DAMPED 3
// A state counts as lost below a given atol if it is under NEAR_ATOL times that, and off by
// WRONG_BY of its own size.
#define NEAR_ATOL 100
#define WRONG_BY 0.01
// In z' = a - b with a = b, z should stay 0, and collects only the errors in a and b. We know such
// a state by its being MUCH_SMALLER in the second run, and within NOISE_MARGIN of rtol (|a| + |b|).
#define MUCH_SMALLER 10
#define NOISE_MARGIN 100
#define BUDGET_FOR_ROUNDING 0.1 // the fraction that the first run may use alone: see check_finish
// A comparison evaluates both interpolants, which may take three stages each. A stage costs f, and
// this much for each state.
enum { STAGES_PER_COMPARISON = 6, OPERATIONS_PER_STATE = 20 };

Check *check_create(Setup *setup, Run *first) {
    Arena *arena = setup->arena;
    const size_t n = setup->compiled->model->size;
    Check *check = NEW(arena, Check, 1);
    *check = (Check){setup,
                     first,
                     .size = n,
                     .state = NEW(arena, StateCheck, n),
                     .y = NEW(arena, double, n),
                     .truth = NEW(arena, double, n)};
    run_create(&check->second, setup);
    rounding_watch_create(arena, &check->rounding, n);
    tight_settings_create(arena, &check->tight, n);
    return check;
}

void check_start(Check *check, const Settings *given, double budget) {
    Settings *tight = &check->tight.settings;
    tighten(&check->tight, given, smaller(TIGHTER, LOOSEST_RTOL / given->rtol));
    use_check_method(tight, check->setup);
    tight->step = tight->min_step = 0;
    tight->max_steps =
        larger(given->control->varies_step ? given->max_steps : 0, keys[KEY_MAX_STEPS].fallback) /
        TIGHTER;
    run_start(&check->second, tight);
    check->second.is_point_read = true; // there is nothing to compare at the start
    check->given = given;
    check->compares = true;
    check->stage = CHECK_FOLLOWS;
    check->budget = budget;
    check->comparisons = check->elapsed = check->row_error = check->feature_step = 0;
    check->feature_at = check->growth_at = INFINITY;
    check->features_met = check->stiff_steps = 0;
    rounding_watch_start(&check->rounding, check->size, tight->method->solves);
    for (size_t i = 0; i < check->size; i++)
        check->state[i] = (StateCheck){.peak = fabs(check->setup->initial[i]), .lost_at = INFINITY};
}

double check_work(const Check *check) {
    const SystemCode *code = &check->tight.settings.code->system;
    return trajectory_operations(&check->first->trajectory) +
           trajectory_operations(&check->second.trajectory) +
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
    if (!settings->control->has_tolerances ||
        (settings->automatic_atol && settings->automatic_atol[i]))
        return;
    if (size > NEAR_ATOL * settings->atol[i])
        state->regrew |= state->lost_at < elapsed && error > WRONG_BY * size;
    else if (error > WRONG_BY * size)
        state->lost_at = smaller(elapsed, state->lost_at);
}

// A run that an event has stopped stays where it is.
static void state_at(Run *run, double t, double *y) {
    Trajectory *trajectory = &run->trajectory;
    const bool is_past_end = trajectory_is_over(trajectory) &&
                             direction_of(&trajectory->settings) * (t - trajectory->point.t) >= 0;
    memmove(y, is_past_end ? trajectory->point.y : trajectory_state_at(trajectory, t, y),
            run->evaluator.system.size * sizeof *y);
}

static void compare_up_to(Check *check, double end) {
    const double duration = end - check->elapsed, middle = check->elapsed + duration / 2;
    if (!(duration > 0) || !check->compares)
        return;
    const double t = check->given->t_start + direction_of(check->given) * middle;
    state_at(check->first, t, check->y);
    state_at(&check->second, t, check->truth);
    for (size_t i = 0; i < check->size; i++)
        note_state(check, i, middle, duration);
    check->elapsed = end;
    check->comparisons++;
}

static void note_guards(Check *check) {
    const Stepper *stepper = &check->second.trajectory.stepper;
    const double first_step = check->first->trajectory.stepper.step.k;
    if (stepper->guards.features_met > check->features_met &&
        first_step > MUCH_LONGER * stepper->step.k) {
        check->feature_at = smaller(check->elapsed, check->feature_at);
        check->feature_step = larger(first_step, check->feature_step);
    }
    if (first_step * stepper->guards.growth.rate > RADIANS_DAMPED)
        check->growth_at = smaller(check->elapsed, check->growth_at);
    check->features_met = stepper->guards.features_met;
}

// Whether the second run is to take another step. The last must be compared before that.
static bool goes_further(Check *check) {
    if (run_elapsed(&check->second) >= check->goal)
        return false;
    compare_up_to(check, run_elapsed(&check->second));
    if (check_work(check) > check->budget)
        check->stage = CHECK_GAVE_UP;
    return check->stage == CHECK_FOLLOWS;
}

static bool read_second(void *context) {
    Check *check = context;
    note_guards(check);
    rounding_watch_follow(&check->rounding, &check->second.trajectory);
    return goes_further(check);
}

static bool merely_costs_too_much(const Failure *failure) {
    return failure->cause == FAILURE_MAX_STEPS || failure->cause == FAILURE_TOLERANCE ||
           failure->rejection == REJECT_MEMORY;
}

static void advance_to(Check *check, double elapsed) {
    check->goal = elapsed;
    if (check->stage != CHECK_FOLLOWS || !goes_further(check))
        return;
    const RunStage stage =
        run_drive(&check->second, (Reader){read_second, check}, check->first->monitor);
    check->first->is_stopped |= stage == RUN_STOPPED;
    if (stage == RUN_STOPPED || stage == RUN_FAILED)
        check->stage = stage == RUN_STOPPED || merely_costs_too_much(run_failure(&check->second))
                           ? CHECK_GAVE_UP
                           : CHECK_FAILED;
}

bool check_follow(Check *check) {
    const Trajectory *first = &check->first->trajectory;
    const Candidate *step = &first->stepper.workspace.candidate;
    check->stiff_steps += step->method == METHOD_DOP853 && stiffness_is_felt(step->stiffness) &&
                          !first->point.is_left_limit;
    advance_to(check, run_elapsed(check->first));
    if (check->stage == CHECK_FOLLOWS)
        compare_up_to(check, run_elapsed(check->first));
    return !check->first->is_stopped;
}

static bool watch_first_alone(void *context) {
    Check *check = context;
    rounding_watch_follow(&check->rounding, &check->first->trajectory);
    return trajectory_operations(&check->first->trajectory) < BUDGET_FOR_ROUNDING * check->budget;
}

void check_finish(Check *check) {
    check->compares = false;
    advance_to(check, INFINITY);
    // A formula that cancels is noisy, so the tighter run may use up the budget on tiny steps long
    // before the cancellation matters. We then look for it along the first run.
    if (check->stage == CHECK_GAVE_UP && !check->first->is_stopped && isfinite(check->budget) &&
        trajectory_operations(&check->first->trajectory) < BUDGET_FOR_ROUNDING * check->budget) {
        check->rounding.next_step = 0;
        run_drive(check->first, (Reader){watch_first_alone, check}, check->first->monitor);
    }
    if (check->stage != CHECK_FOLLOWS)
        return;
    memcpy(check->y, check->first->trajectory.point.y, check->size * sizeof(double));
    memcpy(check->truth, check->second.trajectory.point.y, check->size * sizeof(double));
    for (size_t i = 0; i < check->size; i++)
        note_state(check, i, check->elapsed, 0);
    check->stage = CHECK_COMPLETE;
}

bool check_gets_past_failure(Check *check, double budget) {
    check_start(check, &check->setup->settings,
                trajectory_operations(&check->first->trajectory) + budget);
    check->compares = false;
    advance_to(check, nextafter(WELL_PAST * run_elapsed(check->first), INFINITY));
    return check->stage == CHECK_FOLLOWS;
}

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
    const Point *point = &check->first->trajectory.point;
    advance_to(check, fabs(t - check->given->t_start));
    if (check->stage > CHECK_COMPLETE)
        return NAN;
    if (t == check->given->t_start ||
        (t == point->t && (point->event != NO_EVENT || point->upcoming != NO_EVENT)))
        return check->row_error;
    state_at(&check->second, t, check->truth);
    check->row_error = 0;
    for (size_t i = 0; i < check->size; i++) {
        const double size = larger(check->state[i].peak, larger(fabs(check->truth[i]), fabs(y[i])));
        if (!check_is_noise(check, i))
            check->row_error = larger(fabs(y[i] - check->truth[i]) / size, check->row_error);
    }
    return check->row_error;
}
