#include "study/fit/trial.h"

#include "io/number.h"
#include "model/fault.h"
#include "problem/resolve.h"
#include "study/run/diagnosis.h"

Trial *trial_create(Arena *arena, const Fit *fit) {
    const Data *data = fit->data;
    Trial *trial = NEW(arena, Trial, 1);
    *trial = (Trial){.fit = fit,
                     .arena = arena,
                     .runner = runner_create(arena, fit->compiled, ROWS_LAST),
                     .config = config_copy(arena, fit->config),
                     .free = NEW(arena, double *, fit->free.count),
                     .conditions = NEW(arena, double *, data->conditions.count)};
    for (size_t i = 0; i < fit->free.count; i++)
        trial->free[i] = input_claim(arena, trial->config, &fit->free.items[i].input, 0);
    for (size_t i = 0; i < data->conditions.count; i++)
        trial->conditions[i] = input_claim(arena, trial->config, &data->conditions.items[i], 0);
    trial->t_end = input_claim(arena, trial->config, &(ModelInput){.key = KEY_T_END}, 0);
    return trial;
}

// In the order of integration.
static size_t nth_met(const Trial *trial, size_t n) {
    return trial->fit->direction > 0 ? n : trial->count - 1 - n;
}

static const Observation *next_due(const Trial *trial) {
    return &trial->observations[nth_met(trial, trial->seen)];
}

// The old runner stays until the new one is whole, since compiling may refuse the values.
static void recompile(Trial *trial) {
    if (trial->next_model)
        arena_destroy(trial->next_model);
    Arena *arena = trial->next_model = arena_child(trial->arena);
    Runner *runner = runner_create(
        arena, compile(arena, trial->fit->compiled->problem, trial->config, trial->fit->options),
        ROWS_LAST);
    setup_parameters(&runner->setup, trial->config);
    if (trial->own_model)
        arena_destroy(trial->own_model);
    trial->own_model = arena;
    trial->next_model = NULL;
    trial->runner = runner;
}

static void resolve(void *context) {
    Trial *trial = context;
    if (!setup_parameters(&trial->runner->setup, trial->config))
        recompile(trial);
    Setup *setup = &trial->runner->setup;
    setup_resolve(setup);
    if (trial->fit->direction * (next_due(trial)->t - setup->settings.t_start) < 0)
        refuse(setup->arena, next_due(trial)->place, "this time comes before t_start");
}

static void apply_effort(Setup *setup, Effort effort) {
    Settings *settings = &setup->settings;
    settings->max_steps = smaller(settings->max_steps, effort.max_steps);
    if (settings->control != CONTROL_SMOOTH)
        return;
    const double rtol = settings->rtol > 0 ? settings->rtol : keys[KEY_RTOL].fallback,
                 factor = smaller(effort.rtol / rtol, 1);
    settings->rtol *= factor;
    for (size_t i = 0; i < setup->compiled->model->size; i++)
        setup->atol[i] *= factor;
}

bool trial_begin(Trial *trial, const Data *data, size_t experiment, const double *values,
                 Effort effort, double *predictions) {
    const Experiment *chosen = &data->experiments.items[experiment];
    trial->observations = data->observations.items + chosen->first;
    trial->predictions = predictions + chosen->first;
    trial->count = chosen->count;
    trial->seen = 0;
    for (size_t i = 0; i < trial->fit->free.count; i++)
        *trial->free[i] = values[i];
    for (size_t i = 0; i < data->conditions.count; i++)
        *trial->conditions[i] = chosen->conditions[i];
    *trial->t_end = trial->observations[nth_met(trial, trial->count - 1)].t;
    trial->refusal.status = STATUS_OK;
    if (!arena_try(trial->arena, resolve, trial, &trial->refusal)) {
        if (trial->refusal.status == STATUS_SYSTEM)
            arena_raise(trial->arena, &trial->refusal);
        return false;
    }
    Runner *runner = trial->runner;
    apply_effort(&runner->setup, effort);
    runner_start(runner);
    runner->since_tick = 0;
    return true;
}

// Whether an observed helper has no value because it reads a table outside its rows.
static bool leaves_table(Trial *trial, size_t probe, double value, double t, const double *y) {
    Evaluator *evaluator = &trial->runner->evaluator;
    Fault fault;
    if (!fault_find_table(trial->arena, evaluator->model, &evaluator->model->probe_nodes[probe],
                          &value, 1, evaluator_parameters(evaluator), t, y, &fault))
        return false;
    error_set(&trial->refusal, STATUS_FAILED, fault.place, "%s", fault.description);
    return true;
}

// Predicts all the observations at the next time. False if one has no finite value.
static bool observe(Trial *trial) {
    Runner *runner = trial->runner;
    const Compiled *compiled = runner->setup.compiled;
    const double t = next_due(trial)->t,
                 *y = trajectory_state_at(&runner->trajectory, t, runner->rows.y);
    const double *probes = compiled->probes_wanted ? evaluator_probe(&runner->evaluator, t, y) : y;
    for (; trial->seen < trial->count && next_due(trial)->t == t; trial->seen++) {
        const Column *column = &compiled->columns.items[next_due(trial)->observed];
        const double value = (column->kind == COLUMN_STATE ? y : probes)[column->index];
        if (column->kind != COLUMN_STATE && leaves_table(trial, column->index, value, t, y))
            return false;
        if (!isfinite(value))
            return false;
        trial->predictions[nth_met(trial, trial->seen)] = value;
    }
    return true;
}

// At an event's own time the state after it counts, as in a run's rows.
static bool observe_up_to_point(Trial *trial) {
    const Trajectory *trajectory = &trial->runner->trajectory;
    const Point *point = &trajectory->point;
    const bool is_final = trajectory_point_is_final(trajectory);
    while (trial->seen < trial->count) {
        const double ahead = trial->fit->direction * (next_due(trial)->t - point->t);
        if (ahead > 0 || (ahead == 0 && !is_final))
            break;
        if (!observe(trial))
            return false;
    }
    return true;
}

TrialStage trial_proceed(Trial *trial, Monitor monitor) {
    Runner *runner = trial->runner;
    Trajectory *trajectory = &runner->trajectory;
    do {
        if (trajectory->stepper.awaits)
            continue;
        if (trajectory_failure(trajectory)->cause || !observe_up_to_point(trial) ||
            (++runner->since_tick % runner->points_per_tick == 0 &&
             !monitor.tick(monitor.context, 0)))
            return TRIAL_FAILED;
    } while (runner_next(runner));
    if (trajectory->stepper.awaits) {
        trajectory_skip_points_until(trajectory, trial->seen < trial->count
                                                     ? trial->fit->direction * next_due(trial)->t
                                                     : -INFINITY);
        return TRIAL_AWAITS;
    }
    return !trajectory_failure(trajectory)->cause && observe_up_to_point(trial) &&
                   trial->seen == trial->count
               ? TRIAL_DONE
               : TRIAL_FAILED;
}

void trial_explain(Trial *trial, Error *error) {
    const Trajectory *trajectory = &trial->runner->trajectory;
    if (trial->refusal.status)
        *error = trial->refusal;
    else if (trajectory_failure(trajectory)->cause)
        failure_explain(trial->runner, error);
    else if (trial->fit->direction * (next_due(trial)->t - trajectory->point.t) > 0)
        error_set(error, STATUS_FAILED, next_due(trial)->place,
                  "an event stops the run at t = %s, before this observation",
                  NUMBER_TEXT(trajectory->point.t));
    else
        error_set(error, STATUS_FAILED, next_due(trial)->place,
                  "'%s' has no finite value at t = %s",
                  trial->fit->compiled->columns.items[next_due(trial)->observed].name,
                  NUMBER_TEXT(next_due(trial)->t));
}
