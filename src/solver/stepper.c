#include "solver/stepper.h"

#include "solver/control/control.h"
#include "solver/control/fixed.h"
#include "solver/control/halve_double.h"
#include "solver/control/smooth.h"
#include "solver/newton/constraints.h"
#include "solver/solver_code.h"
#include "solver/stateless.h"

void stepper_create(Arena *arena, Stepper *stepper, System *system) {
    *stepper = (Stepper){.arena = arena, .scratch = NEW(arena, double, 2 * system->size)};
    workspace_create(arena, &stepper->workspace, system);
    if (system->pattern.algebraic)
        stepper->workspace.constraints = constraints_create(arena, &stepper->workspace);
    guards_create(arena, &stepper->guards, &stepper->workspace);
}

static void *state_of(Stepper *stepper, const Scheme *scheme) {
    for (size_t i = 0; i < stepper->instances.count; i++)
        if (stepper->instances.items[i].scheme == scheme)
            return stepper->instances.items[i].state;
    void *state = scheme->create(stepper->arena, &stepper->workspace);
    PUSH(stepper->arena, stepper->instances, (SchemeInstance){scheme, state});
    return state;
}

void stepper_start(Stepper *stepper, const Settings *settings, const double *y) {
    Workspace *w = &stepper->workspace;
    workspace_start(w, settings, w->system->registers->values + settings->code->atol.at);
    stepper->scheme =
        w->system->size > 0 ? settings->method->scheme : stateless_take_over(&w->in_force);
    if (w->constraints)
        constraints_start(w->constraints);
    guards_start(&stepper->guards, settings, y);
    w->method = (MethodId)(settings->method - methods);
    stepper->scheme_state = state_of(stepper, stepper->scheme);
    stepper->scheme->start(stepper->scheme_state);
    memcpy(w->state, y, w->system->size * sizeof *y);

    const bool fixed = w->settings->control == CONTROL_FIXED;
    stepper->clock.limit = settings->t_end;
    clock_start(&stepper->clock, settings->t_start, w->direction * (fixed ? w->settings->step : 1),
                fixed);
    stepper->step = (Step){.t = settings->t_start, .lands = true};
    stepper->stride = 0;
    stepper->awaits = false;
}

void stepper_cut(Stepper *stepper, double position, double t, const double *y) {
    stepper->step.lands &= position == stepper->clock.position;
    stepper->clock.position = position;
    stepper->clock.t = t;
    memmove(stepper_state(stepper), y, stepper->workspace.system->size * sizeof *y);
}

bool stepper_restart(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    System *system = w->system;
    memcpy(system->y, w->state, system->size * sizeof(double));
    bool has_slope = workspace_evaluate(w, stepper->clock.t);
    // A fixed backward Euler step never needs f at its start, so sin(t)/t can start at 0.
    if (!has_slope && settings->control != CONTROL_FIXED)
        return control_fail(stepper, FAILURE_START, 0);
    if (w->constraints && has_slope)
        constraints_find_slope(w->constraints, stepper->clock.t);
    stepper->scheme->restart(stepper->scheme_state, has_slope ? system->f : NULL);
    if (settings->control == CONTROL_HALVE_DOUBLE)
        halve_double_restart(stepper);
    else if (settings->control == CONTROL_SMOOTH)
        smooth_restart(stepper);
    return true;
}

bool stepper_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    // From a signed integer, the conversion is a single instruction.
    if ((double)(int64_t)w->work.steps >= settings->max_steps) {
        control_blame(w, TROUBLE_NONE);
        return control_fail(stepper, FAILURE_MAX_STEPS, stepper->step.k);
    }
    switch (settings->control) {
    case CONTROL_FIXED: return fixed_step(stepper);
    case CONTROL_HALVE_DOUBLE: return halve_double_step(stepper);
    default: return smooth_step(stepper);
    }
}

void stepper_interpolate(Stepper *stepper, double back, double *y) {
    Workspace *w = &stepper->workspace;
    // The work of a run must not depend on who looks at it.
    const uint64_t evaluations = w->work.rhs_evals;
    stepper->scheme->interpolate(stepper->scheme_state, clamp(back, 0, stepper->step.k), y);
    w->work.rhs_evals = evaluations;
    keep_nonnegative(w->settings, y, w->system->size);
    if (w->constraints) {
        const Failure failure = w->failure;
        constraints_project(w->constraints, stepper->clock.t - w->direction * back, y);
        w->failure = failure;
    }
}

StepReport stepper_report(const Stepper *stepper) {
    const Workspace *w = &stepper->workspace;
    StepReport report = {NAN, NAN, NAN, NAN, NAN};
    if (w->work.steps == 0 || w->failure.cause)
        return report;
    report.step = stepper->step.k;
    stepper->scheme->report(stepper->scheme_state, &report);
    if (w->settings->control == CONTROL_SMOOTH)
        report.est = sqrt(w->error);
    return report;
}
