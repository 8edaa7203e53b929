#include "study/analysis/reference.h"

#include "problem/resolve.h"
#include "problem/solver_settings.h"
#include "study/run/diagnosis.h"

// About the tightest that doubles allow, and ten times that.
static const double tolerances[] = {1e-13, 1e-12};
// On a problem that is not stiff, rkf45 takes about as many steps as bdf.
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
    settings->control = CONTROL_SMOOTH;
    settings->rtol = rtol;
    settings->step = settings->min_step = 0;
    settings->max_steps = max_steps;
    settings->linearly_implicit = false;
    settings->linear = setup_linear_plan(setup, settings->method);
}

// Whether it reaches the end.
static bool try_out(Runner *runner, Monitor monitor) {
    runner_start(runner);
    for (size_t points = 1; runner_next(runner); points++)
        if (points % runner->points_per_tick == 0 && !monitor.tick(monitor.context, 0))
            return false;
    return !trajectory_failure(&runner->trajectory)->cause;
}

// The runner has just made the run by bdf. An explicit method cannot solve algebraic equations.
static bool suits_rkf45(Runner *runner, const Setup *given, Monitor monitor) {
    if (given->compiled->model->algebraic)
        return false;
    set_reference_method(runner, given, METHOD_RKF45, tolerances[0],
                         STIFF_STEP_RATIO * (double)trajectory_work(&runner->trajectory)->steps);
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
        if (trajectory_failure(&tight->trajectory)->cause)
            failure_explain(tight, error);
        return false;
    }
    const MethodId method = suits_rkf45(tight, setup, monitor) ? METHOD_RKF45 : METHOD_BDF;
    for (size_t i = 0; i < COUNT_OF(reference->runs); i++)
        set_reference_method(reference->runs[i], setup, method, tolerances[i], max_steps);
    return true;
}

void reference_rewind(ReferenceRun *reference) {
    reference->doubt = 0;
    for (size_t i = 0; i < COUNT_OF(reference->runs); i++)
        runner_start(reference->runs[i]);
}

static bool follow(Runner *runner, double t, double *y) {
    Trajectory *trajectory = &runner->trajectory;
    const Point *point = &trajectory->point;
    const double direction = direction_of(&runner->setup.settings);
    while (direction * point->t < direction * t || (point->t == t && point->upcoming != NO_EVENT))
        if (!trajectory_next(trajectory))
            return false;
    if (point->t == t)
        memcpy(y, point->y, runner->evaluator.system.size * sizeof *y);
    else
        trajectory_interpolate(trajectory, t, y);
    return true;
}

const double *reference_at(ReferenceRun *reference, double t) {
    if (!follow(reference->runs[0], t, reference->y[0]))
        return NULL;
    if (follow(reference->runs[1], t, reference->y[1]))
        for (size_t i = 0; i < reference->runs[0]->evaluator.system.size; i++)
            reference->doubt =
                larger(fabs(reference->y[0][i] - reference->y[1][i]), reference->doubt);
    return reference->y[0];
}
