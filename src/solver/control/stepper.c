#include "solver/control/stepper.h"

#include "solver/control/control.h"
#include "solver/newton/constraints.h"

void stepper_create(Arena *arena, Stepper *stepper, System *system) {
    *stepper = (Stepper){.arena = arena,
                         .finished.size = system->size,
                         .scratch = NEW(arena, double, 2 * system->size)};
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

void stepper_start(Stepper *stepper, const Settings *settings, const Scheme *scheme,
                   const double *y) {
    Workspace *w = &stepper->workspace;
    workspace_start(w, settings);
    if (w->constraints)
        constraints_start(w->constraints);
    guards_start(&stepper->guards, y);
    stepper->control = settings->control;
    stepper->scheme = scheme;
    stepper->scheme_state = state_of(stepper, scheme);
    scheme->start(stepper->scheme_state);

    const bool on_grid = !settings->control->varies_step;
    stepper->clock.limit = settings->t_end;
    clock_start(&stepper->clock, settings->t_start, w->direction * (on_grid ? settings->step : 1),
                on_grid);
    stepper->step = (PlannedStep){.t = settings->t_start, .reaches_limit = true};
    stepper->step_size = 0;
}

Outcome stepper_restart(Stepper *stepper, double position, double t, const double *y,
                        bool keeps_step_size) {
    Workspace *w = &stepper->workspace;
    System *system = w->system;
    stepper->step.reaches_limit &= position == stepper->clock.position;
    stepper->clock.position = position;
    stepper->clock.t = t;
    memcpy(w->state, y, system->size * sizeof *y);
    memcpy(system->y, y, system->size * sizeof *y);
    const bool has_slope = workspace_evaluate(w, t);
    // A fixed backward Euler step never needs f at its start, so sin(t)/t can start at 0.
    if (!has_slope && stepper->control->varies_step)
        return control_fail(stepper, FAILURE_START, 0);
    if (w->constraints && has_slope)
        constraints_find_slope(w->constraints, t);
    stepper->scheme->restart(stepper->scheme_state, has_slope ? system->f : NULL);

    const double least = keeps_step_size ? stepper->step_size : 0;
    if (stepper->control->restart)
        stepper->control->restart(stepper);
    stepper->step_size = larger(least, stepper->step_size);
    return DONE;
}

Outcome stepper_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    // From a signed integer, the conversion is a single instruction.
    if ((double)(int64_t)w->work.steps < w->settings->max_steps)
        return stepper->control->step(stepper);
    control_blame(w, REJECT_NONE);
    return control_fail(stepper, FAILURE_MAX_STEPS, stepper->step.k);
}

const FinishedStep *stepper_finished_step(Stepper *stepper) {
    FinishedStep *finished = &stepper->finished;
    Workspace *w = &stepper->workspace;
    if (stepper->has_polynomial)
        return finished;
    if (!finished->terms)
        finished->terms = NEW(stepper->arena, double, (MAX_STEP_DEGREE + 1) * finished->size);
    finished->length = stepper->step.k;
    // Not counted, so that --stats is the same whichever rows are written.
    const uint64_t evaluations = w->work.rhs_evals;
    stepper->scheme->find_polynomial(stepper->scheme_state, finished);
    w->work.rhs_evals = evaluations;
    stepper->has_polynomial = true;
    return finished;
}

StepReport stepper_report(const Stepper *stepper) {
    const Workspace *w = &stepper->workspace;
    StepReport report = {NAN, NAN, NAN, NAN, NAN};
    if (w->work.steps == 0 || w->failure.cause)
        return report;
    report.step = stepper->step.k;
    stepper->scheme->report(stepper->scheme_state, &report);
    if (stepper->control->has_tolerances)
        report.est = sqrt(w->candidate.error);
    return report;
}
