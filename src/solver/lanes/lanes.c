#include "solver/lanes/lanes.h"

#include "solver/lanes/kernels.h"
#include "solver/schemes/trend.h"

#include <string.h>

// The schedule is fixed, so that no lane's arithmetic depends on another's need.
enum { ITERATIONS_PER_JACOBIAN = 4, MAX_ITERATIONS = 12 };

bool lanes_cover(const Settings *settings, size_t size) {
    return size <= SMALL_SIZE && settings->control == CONTROL_FIXED &&
           method_is_two_step(settings->method) && !settings->nonnegative &&
           settings->t_end != settings->t_start &&
           fabs(settings->t_end - settings->t_start) / settings->step + 1 < settings->max_steps;
}

bool lanes_compatible(const Settings *a, const Settings *b) {
    return a->method == b->method && a->step == b->step && a->t_start == b->t_start &&
           a->t_end == b->t_end && a->filter.rule == b->filter.rule &&
           a->filter.nu == b->filter.nu && a->filter.passes == b->filter.passes &&
           a->linearly_implicit == b->linearly_implicit;
}

static void *rows(Arena *arena, size_t count) {
    return arena_allocate_aligned(arena, count * LANES, sizeof(double));
}

void lanes_create(Arena *arena, Lanes *lanes, LaneSystem *system, Isa isa) {
    const size_t n = system->size;
    *lanes = (Lanes){.system = system,
                     .kernels = ISA_SELECT(isa, lane_kernels),
                     .state = rows(arena, n),
                     .difference = rows(arena, n),
                     .predicted = rows(arena, n),
                     .base = rows(arena, n),
                     .trend = rows(arena, TREND_ROWS * n),
                     .factors = rows(arena, n * n),
                     .swaps = rows(arena, n * n),
                     .last_change = rows(arena, 1),
                     .iterating = rows(arena, 1),
                     .troubled = rows(arena, 1),
                     .evaluations = rows(arena, 1),
                     .jacobians = rows(arena, 1)};
    history_create(arena, &lanes->history, 0);
}

void lanes_start(Lanes *lanes, const Settings *settings, size_t count) {
    const size_t row = LANES * sizeof(double);
    lanes->settings = settings;
    lanes->count = count;
    lanes->steps = 0;
    lanes->clock.limit = settings->t_end;
    clock_start(&lanes->clock, settings->t_start, direction_of(settings) * settings->step, true);
    history_restart(&lanes->history, NULL, 1);
    memset(lanes->difference, 0, lanes->system->size * row);
    memset(lanes->troubled, 0, row);
    memset(lanes->evaluations, 0, row);
    memset(lanes->jacobians, 0, row);
}

static void solve(Lanes *lanes, double t, double gamma) {
    const LaneSystem *system = lanes->system;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        system->evaluate(system->context, t, lanes->count);
        if (iteration % ITERATIONS_PER_JACOBIAN == 0) {
            system->differentiate(system->context, t, lanes->count);
            lanes->kernels->factor(lanes, gamma);
        }
        if (!lanes->kernels->iterate(lanes, gamma, iteration == 0,
                                     lanes->settings->linearly_implicit))
            return;
    }
}

bool lanes_step(Lanes *lanes) {
    const Settings *settings = lanes->settings;
    History *history = &lanes->history;
    const Step step = clock_plan_fixed(&lanes->clock);
    const bool first = history->points == 1;
    history_plan(history, step.k, first ? 1 : settings->method->order);
    const Spacing *spacing = history->next;

    Guess guess = first || settings->linearly_implicit ? GUESS_STATE
                  : spacing->equal_steps > TREND_ROWS  ? GUESS_CORRECTED
                                                       : GUESS_PREDICTED;
    lanes->kernels->predict(lanes, spacing, guess);
    solve(lanes, step.t, direction_of(settings) * spacing->gamma);
    bool any_left = lanes->kernels->commit(
        lanes,
        settings->method->filters && !first ? filter_weight(&settings->filter, spacing->tau) : 0);

    history_advance(history, 3);
    clock_advance(&lanes->clock, &step);
    lanes->steps++;
    return any_left && !step.lands;
}

bool lanes_result(const Lanes *lanes, size_t lane, double *y, Work *work) {
    for (size_t i = 0; i < lanes->system->size; i++)
        y[i] = lanes->state[i * LANES + lane];
    uint64_t jacobians = (uint64_t)lanes->jacobians[lane];
    *work = (Work){.steps = lanes->steps,
                   .rhs_evals = (uint64_t)lanes->evaluations[lane],
                   .jacobians = jacobians,
                   .factorizations = jacobians};
    work->steps_by[lanes->settings->method - methods] = lanes->steps;
    return !lanes->troubled[lane];
}
