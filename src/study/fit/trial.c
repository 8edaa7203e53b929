#include "study/fit/trial.h"

#include "io/number.h"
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

// The index of the nth observation that the run meets, which may go backward in time.
static size_t nth_met(const Trial *trial, size_t n) {
    return trial->fit->direction > 0 ? n : trial->count - 1 - n;
}

static const Observation *next_due(const Trial *trial) {
    return &trial->observations[nth_met(trial, trial->seen)];
}

// The old runner stays until the new one is whole, since compiling may refuse the values.
static void recompile(Trial *trial) {
    arena_destroy(trial->next_model);
    Arena *arena = trial->next_model = arena_child(trial->arena);
    Runner *runner = runner_create(
        arena, compile(arena, trial->fit->compiled->problem, trial->config, trial->fit->options),
        ROWS_LAST);
    setup_parameters(&runner->setup, trial->config);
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
    if (!settings->control->has_tolerances)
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
    apply_effort(&trial->runner->setup, effort);
    runner_start(trial->runner);
    return true;
}

// Predicts all the observations at the next time. False if one has no finite value.
static bool observe(Trial *trial) {
    Run *run = &trial->runner->run;
    const Compiled *compiled = run->setup->compiled;
    const double t = next_due(trial)->t,
                 *y = trajectory_state_at(&run->trajectory, t, trial->runner->rows.y);
    const double *probes = compiled->probes_wanted ? trajectory_probe(&run->trajectory, t, y) : y;
    for (; trial->seen < trial->count && next_due(trial)->t == t; trial->seen++) {
        const Column *column = &compiled->columns.items[next_due(trial)->observed];
        const double value = (column->kind == COLUMN_STATE ? y : probes)[column->index];
        if (column->kind != COLUMN_STATE)
            run_leaves_table(run, &compiled->model->probe_nodes[column->index], &value, 1, t, y);
        if (!isfinite(value))
            return false;
        trial->predictions[nth_met(trial, trial->seen)] = value;
    }
    return true;
}

// At an event's own time the state after it counts, as in a run's rows.
static bool read_point(void *context) {
    Trial *trial = context;
    Run *run = &trial->runner->run;
    const double now = trial->fit->direction * run->trajectory.point.t;
    while (trial->seen < trial->count && !run_failure(run)->cause) {
        run->next_wanted = trial->fit->direction * next_due(trial)->t;
        if (run->next_wanted > now ||
            (run->next_wanted == now && !trajectory_point_is_final(&run->trajectory)))
            break;
        if (!observe(trial))
            return false;
    }
    return true;
}

Outcome trial_proceed(Trial *trial, Monitor monitor) {
    const RunStage stage = run_drive(&trial->runner->run, (Reader){read_point, trial}, monitor);
    if (stage == RUN_WAITING)
        return WAITING;
    return stage == RUN_ENDED && trial->seen == trial->count ? DONE : FAILED;
}

void trial_explain(Trial *trial, Error *error) {
    const Trajectory *trajectory = &trial->runner->run.trajectory;
    if (trial->refusal.status)
        *error = trial->refusal;
    else if (trajectory_failure(trajectory)->cause)
        failure_explain(&trial->runner->run, error);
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
