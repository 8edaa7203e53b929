#include "solver/lanes/lockstep.h"

#include "solver/schemes/filter.h"
#include "solver/schemes/trend.h"

// Jacobians are renewed on a fixed schedule, so that no run's result depends on its neighbours.
enum { ITERATIONS_PER_JACOBIAN = 4, MAX_ITERATIONS = 12 };
// The steps between tests of whether every run has failed.
enum { STEPS_BETWEEN_LOOKS = 1024 };

bool lockstep_covers(const Settings *settings) {
    return !settings->control->varies_step && method_is_two_step(settings->method) &&
           !settings->nonnegative && settings->t_end != settings->t_start &&
           settings_span(settings) / settings->step + 1 < settings->max_steps;
}

bool lockstep_suits_both(const Settings *a, const Settings *b) {
    return a->method == b->method && a->step == b->step && a->t_start == b->t_start &&
           a->t_end == b->t_end && a->filter.rule == b->filter.rule &&
           a->filter.nu == b->filter.nu && a->filter.passes == b->filter.passes &&
           a->linearly_implicit == b->linearly_implicit;
}

void lockstep_create(Arena *arena, Lockstep *lockstep, const FixedLanes *code) {
    const size_t group_size = code->interleaving.copies * code->width;
    *lockstep = (Lockstep){code, size_max(LOCKSTEP_RUNS, group_size), .group_size = group_size};
    for (size_t g = 0; g < lockstep->capacity / group_size; g++)
        lockstep->groups[g] = registers_create(arena, &code->interleaving.file, code->width);
    history_create(arena, &lockstep->history, 0);
}

static double *cell(const Lockstep *lockstep, size_t run, size_t at) {
    const size_t width = lockstep->code->width, copy = run % lockstep->group_size / width;
    return &lockstep->groups[run / lockstep->group_size]
                .values[(copy * lockstep->code->interleaving.spacing + at) * width + run % width];
}

static void fill_shared(const Lockstep *lockstep, size_t at, double value) {
    const size_t width = lockstep->code->width;
    for (size_t g = 0; g < lockstep->group_count; g++)
        for (size_t lane = 0; lane < width; lane++)
            lockstep->groups[g].values[at * width + lane] = value;
}

void lockstep_start(Lockstep *lockstep, const Settings *settings) {
    lockstep->settings = settings;
    lockstep->count = lockstep->group_count = lockstep->steps = 0;
    lockstep->clock.limit = settings->t_end;
    clock_start(&lockstep->clock, settings->t_start, direction_of(settings) * settings->step, true);
    history_restart(&lockstep->history, NULL, 1);
    for (size_t i = 0; i < WEIGHT_COUNT; i++)
        lockstep->weights[i] = NAN;
}

// A group's first run is copied to all its lanes, since stale spare lanes might go on iterating.
void lockstep_add(Lockstep *lockstep, const double *constants, const double *y) {
    const FixedLanes *code = lockstep->code;
    const size_t first = lockstep->count++, size = lockstep->group_size;
    lockstep->group_count = first / size + 1;
    for (size_t run = first; run < first + (first % size == 0 ? size : 1); run++) {
        double *lane = cell(lockstep, run, 0);
        for (size_t i = 0; i < code->memory.count; i++)
            lane[code->memory.items[i] * code->width] = 0;
        for (size_t i = 0; i < code->constants.count; i++)
            lane[code->constants.items[i] * code->width] = constants[i];
        for (size_t i = 0; i < code->size; i++)
            lane[(code->state.at + i) * code->width] = y[i];
    }
}

static void set_weights(Lockstep *lockstep, const Spacing *spacing, bool is_first) {
    const Settings *settings = lockstep->settings;
    const bool extrapolates = !is_first && !settings->linearly_implicit;
    const double weights[WEIGHT_COUNT] = {
        [WEIGHT_GAMMA] = direction_of(settings) * spacing->gamma,
        [WEIGHT_PREDICTED] = spacing->beta[1],
        [WEIGHT_BASE] = spacing->base_weight[1],
        [WEIGHT_GUESS] = extrapolates ? spacing->beta[1] : 0,
        [WEIGHT_TREND] = extrapolates && spacing->equal_steps > TREND_ROWS,
        [WEIGHT_FILTER] = settings->method->filters && !is_first
                              ? filter_weight(&settings->filter, spacing->tau)
                              : 0};
    for (size_t i = 0; i < WEIGHT_COUNT; i++)
        if (weights[i] != lockstep->weights[i])
            fill_shared(lockstep, lockstep->code->weights[i].at, lockstep->weights[i] = weights[i]);
}

// A lane that has turned to NaN counts as having stopped.
static bool is_iterating(const Lockstep *lockstep, size_t g) {
    const FixedLanes *code = lockstep->code;
    const double *row = lockstep->groups[g].values + code->any_iterating * code->width;
    double most = 0;
    for (size_t lane = 0; lane < code->width; lane++)
        most = larger(row[lane], most);
    return most > 0;
}

static void run_everywhere(const Lockstep *lockstep, StepPart part) {
    for (size_t g = 0; g < lockstep->group_count; g++)
        wide_run(&lockstep->code->parts[part], &lockstep->groups[g]);
}

// A run that has not converged by the end of the schedule turns to NaN.
static void converge(const Lockstep *lockstep) {
    const FixedLanes *code = lockstep->code;
    for (int iteration = 1; iteration < MAX_ITERATIONS; iteration++) {
        const StepPart part = iteration % ITERATIONS_PER_JACOBIAN ? PART_ITERATE : PART_REFRESH;
        bool any = false;
        for (size_t g = 0; g < lockstep->group_count; g++) {
            if (is_iterating(lockstep, g)) {
                wide_run(&code->parts[part], &lockstep->groups[g]);
                any = true;
            }
        }
        if (!any)
            return;
    }
    for (size_t run = 0; run < lockstep->group_count * lockstep->group_size; run++)
        if (*cell(lockstep, run, code->iterating.at) > 0)
            *cell(lockstep, run, code->breakdown.at) = *cell(lockstep, run, code->state.at) = NAN;
}

static bool is_sound(const Lockstep *lockstep, size_t run) {
    bool is_finite = true;
    for (size_t i = 0; i < lockstep->code->size; i++)
        is_finite &= isfinite(*cell(lockstep, run, lockstep->code->state.at + i)) != 0;
    return is_finite && *cell(lockstep, run, lockstep->code->breakdown.at) <= 1;
}

static bool any_is_sound(const Lockstep *lockstep) {
    for (size_t run = 0; run < lockstep->count; run++)
        if (is_sound(lockstep, run))
            return true;
    return false;
}

bool lockstep_step(Lockstep *lockstep) {
    History *history = &lockstep->history;
    const PlannedStep step = clock_plan_fixed(&lockstep->clock);
    const bool is_first = history->points == 1;
    history_plan(history, step.k, is_first ? 1 : lockstep->settings->method->order);
    set_weights(lockstep, history->next, is_first);
    if (lockstep->code->is_timed)
        fill_shared(lockstep, lockstep->code->time, step.t);

    run_everywhere(lockstep, PART_BEGIN);
    if (!lockstep->settings->linearly_implicit)
        converge(lockstep);
    run_everywhere(lockstep, PART_COMMIT);

    history_advance(history, TWO_STEP_ROWS);
    clock_advance(&lockstep->clock, &step);
    return !step.reaches_limit &
           (++lockstep->steps % STEPS_BETWEEN_LOOKS != 0 || any_is_sound(lockstep));
}

bool lockstep_result(const Lockstep *lockstep, size_t run, double *y, Work *work) {
    const FixedLanes *code = lockstep->code;
    if (!is_sound(lockstep, run))
        return false;
    for (size_t i = 0; i < code->size; i++)
        y[i] = *cell(lockstep, run, code->state.at + i);
    const uint64_t steps = lockstep->steps,
                   jacobians = steps + (uint64_t)*cell(lockstep, run, code->jacobians.at);
    *work = (Work){.steps = steps,
                   .rhs_evals = steps + (uint64_t)*cell(lockstep, run, code->evaluations.at),
                   .jacobians = jacobians,
                   .factorizations = jacobians};
    work->steps_by[lockstep->settings->method->id] = steps;
    return true;
}
