#include "study/analysis/reference.h"

#include "problem/resolve.h"
#include "problem/solver_settings.h"
#include "study/run/diagnosis.h"

// About the tightest that doubles allow, and ten times that.
static const double tolerances[] = {1e-13, 1e-12};
// Without stiffness rkf45 takes about as many steps as bdf. It is given up at this many times more.
enum { STIFF_STEP_RATIO = 10 };

// Each state keeps the user's scale, atol / rtol.
static void set_reference_method(Runner *runner, const Setup *given, MethodId method, double rtol,
                                 double max_steps) {
    Setup *setup = &runner->setup;
    const Settings *asked = &given->settings;
    for (size_t i = 0; i < setup->compiled->model->size; i++)
        setup->atol[i] = rtol * (given->atol[i] > 0 ? given->atol[i] : keys[KEY_ATOL].fallback) /
                         larger(asked->rtol, keys[KEY_RTOL].fallback);
    Settings *settings = &setup->settings;
    settings->method = &methods[method];
    settings->control = controls[CONTROL_ADAPTIVE];
    settings->rtol = rtol;
    settings->step = settings->min_step = 0;
    settings->max_steps = max_steps;
    settings->linearly_implicit = false;
    settings->linear = setup_linear_plan(setup, settings->method);
}

// Whether it reaches the end.
static bool try_out(Runner *runner, Monitor monitor) {
    runner_start(runner);
    return run_drive(&runner->run, (Reader){0}, monitor) == RUN_ENDED;
}

// The runner has just made the run by bdf. An explicit method cannot solve algebraic equations.
static bool suits_rkf45(Runner *runner, const Setup *given, Monitor monitor) {
    if (given->compiled->model->algebraic)
        return false;
    set_reference_method(runner, given, METHOD_RKF45, tolerances[0],
                         STIFF_STEP_RATIO * (double)run_work(&runner->run)->steps);
    return try_out(runner, monitor);
}

bool reference_create(ReferenceRun *reference, const Setup *setup, Monitor monitor, Error *error) {
    for (size_t i = 0; i < COUNT_OF(reference->runs); i++) {
        reference->runs[i] = runner_create(setup->arena, setup->compiled, ROWS_LAST);
        reference->y[i] = NEW(setup->arena, double, setup->compiled->model->size);
        setup_parameters(&reference->runs[i]->setup, setup->config);
        setup_resolve(&reference->runs[i]->setup);
    }
    Runner *tight = reference->runs[0];
    const double max_steps = keys[KEY_MAX_STEPS].fallback;
    set_reference_method(tight, setup, METHOD_BDF, tolerances[0], max_steps);
    if (!try_out(tight, monitor)) {
        if (run_failure(&tight->run)->cause)
            failure_explain(&tight->run, error);
        return false;
    }
    const MethodId method = suits_rkf45(tight, setup, monitor) ? METHOD_RKF45 : METHOD_BDF;
    for (size_t i = 0; i < COUNT_OF(reference->runs); i++)
        set_reference_method(reference->runs[i], setup, method, tolerances[i], max_steps);
    return !tight->run.is_stopped;
}

void reference_rewind(ReferenceRun *reference) {
    reference->doubt = 0;
    for (size_t i = 0; i < COUNT_OF(reference->runs); i++)
        runner_start(reference->runs[i]);
}

static bool is_short_of_wanted(void *context) {
    const Run *run = context;
    const Point *point = &run->trajectory.point;
    const double now = direction_of(&run->trajectory.settings) * point->t;
    return now < run->next_wanted ||
           (now == run->next_wanted && (point->upcoming != NO_EVENT || point->is_left_limit));
}

// NULL if the run does not get so far.
static const double *follow(Run *run, double t, double *room) {
    run->next_wanted = direction_of(&run->trajectory.settings) * t;
    return !is_short_of_wanted(run) ||
                   run_drive(run, (Reader){is_short_of_wanted, run}, (Monitor){0}) == RUN_PAUSED
               ? trajectory_state_at(&run->trajectory, t, room)
               : NULL;
}

const double *reference_at(ReferenceRun *reference, double t) {
    const double *y = follow(&reference->runs[0]->run, t, reference->y[0]),
                 *looser = y ? follow(&reference->runs[1]->run, t, reference->y[1]) : NULL;
    for (size_t i = 0; looser && i < reference->runs[0]->run.evaluator.system.size; i++)
        reference->doubt = larger(fabs(y[i] - looser[i]), reference->doubt);
    return y;
}
