#include "solver/stepper.h"

#include "solver/control/control.h"
#include "solver/schemes/trend.h"

#include <string.h>

void stepper_create(Arena *arena, Stepper *stepper, System *system) {
    const size_t n = system->size;
    *stepper = (Stepper){.arena = arena};
    Workspace *w = &stepper->workspace;
    w->system = system;
    w->weight = NEW(arena, double, n);
    w->predicted = NEW(arena, double, n);
    w->deviation = NEW(arena, double, n);
    w->trend = NEW(arena, double, n *TREND_ROWS);
    w->failure.trial_y = NEW(arena, double, n);
    history_create(arena, &w->history, n);
    newton_create(arena, &w->newton, system, &w->work, &w->failure);
}

void stepper_start(Stepper *stepper, const Settings *settings, const double *y) {
    Workspace *w = &stepper->workspace;
    w->settings = settings;
    w->direction = direction_of(settings);
    w->work = (Work){0};
    w->weight_tau = NAN;
    w->failure = (Failure){.trial_y = w->failure.trial_y};
    memcpy(w->history.phi, y, w->system->size * sizeof *y);
    memset(w->deviation, 0, w->system->size * sizeof *y);
    newton_start(stepper->arena, &w->newton, settings);
    stepper->scheme = settings->method->scheme;
    if (stepper->scheme->start)
        stepper->scheme->start(stepper->arena, w);

    const bool fixed = settings->control == CONTROL_FIXED;
    stepper->clock.limit = settings->t_end;
    clock_start(&stepper->clock, settings->t_start, w->direction * (fixed ? settings->step : 1),
                fixed);
    stepper->step = (Step){.t = settings->t_start, .lands = true};
    stepper->stride = 0;
}

void stepper_cut(Stepper *stepper, double position, double t, const double *y) {
    stepper->step.lands &= position == stepper->clock.position;
    stepper->clock.position = position;
    stepper->clock.t = t;
    memmove(stepper_state(stepper), y, stepper->workspace.system->size * sizeof *y);
}

// Counts time from here, so that a fast transient after a late event can be resolved.
static void move_origin(Stepper *stepper, double unit) {
    Clock *clock = &stepper->clock;
    const Workspace *w = &stepper->workspace;
    double lost_in_t = stepper->step.lands
                           ? 0
                           : (clock->grid.start - clock->t) + clock->position * clock->grid.spacing;
    clock_start(clock, clock->t, w->direction * unit, w->settings->control == CONTROL_HALVE_DOUBLE);
    clock->position = lost_in_t / clock->grid.spacing;
}

static void restart_halve_double(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    if (stepper->stride > 0) {
        move_origin(stepper, stepper->clock.unit);
        return;
    }
    double step = settings->step;
    if (step == 0) {
        for (size_t i = 0; i < w->system->size; i++)
            w->weight[i] = 1 / settings->tol;
        double span = fabs(settings->t_end - settings->t_start);
        step = ldexp(span, ilogb(first_step(w, stepper->clock.t) / span));
    }
    move_origin(stepper, clamp(step, settings->min_step, settings->max_step));
    stepper->stride = 1;
}

static void restart_smooth(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    move_origin(stepper, 1);
    smooth_weigh(w);
    bool first = stepper->stride == 0;
    double step = first && settings->step > 0 ? settings->step : first_step(w, stepper->clock.t);
    step = larger(step, 1e3 * DBL_EPSILON * fabs(stepper->clock.position));
    stepper->stride = clamp(step, settings->min_step, settings->max_step);
    stepper->steps_at_order = 0;
    stepper->oscillation = (Oscillation){0};
}

bool stepper_restart(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    System *system = w->system;
    memcpy(system->y, w->history.phi, system->size * sizeof(double));
    bool has_slope = workspace_evaluate(w, stepper->clock.t);
    // A fixed backward Euler step never needs f at its start, so sin(t)/t can start at 0.
    if (!has_slope && settings->control != CONTROL_FIXED)
        return control_fail(stepper, FAILURE_START, 0);
    history_restart(&w->history, has_slope ? system->f : NULL, w->direction);
    newton_forget(&w->newton);
    w->order = settings->method->varies_order ? 1 : settings->method->order;
    if (settings->control == CONTROL_HALVE_DOUBLE)
        restart_halve_double(stepper);
    else if (settings->control == CONTROL_SMOOTH)
        restart_smooth(stepper);
    return true;
}

Step stepper_plan(const Stepper *stepper) {
    const Clock *clock = &stepper->clock;
    if (stepper->workspace.settings->control == CONTROL_FIXED)
        return clock_plan_fixed(clock);
    return clock_plan(clock, stepper->stride, clock->position + stepper->stride);
}

bool stepper_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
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
    stepper->scheme->interpolate(w, clamp(back, 0, stepper->step.k), y);
    keep_nonnegative(w->settings, y, w->system->size);
}

StepReport stepper_report(const Stepper *stepper) {
    const Workspace *w = &stepper->workspace;
    StepReport report = {NAN, NAN, NAN, NAN, NAN};
    if (w->work.steps == 0 || w->failure.cause)
        return report;
    report.step = stepper->step.k;
    stepper->scheme->report(w, &report);
    if (w->settings->control == CONTROL_SMOOTH)
        report.est = sqrt(w->error);
    return report;
}
