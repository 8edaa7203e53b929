// The paper's control: halve the step where EST >= tol, and double it where EST <= tol/8.
#include "solver/control/control.h"

// The first step is the clock's unit, so that all later ones are powers of two.
static void restart(Stepper *stepper) {
    const Settings *settings = stepper->workspace.settings;
    if (stepper->step_size > 0) {
        control_move_origin(stepper, stepper->clock.unit, true);
        return;
    }
    double step = settings->step;
    if (step == 0) {
        const size_t n = stepper->workspace.system->size;
        double *weight = stepper->scratch + n;
        for (size_t i = 0; i < n; i++)
            weight[i] = 1 / settings->tol;
        // The span over a power of two, which whole steps can add up to.
        const double span = settings_span(settings);
        step = ldexp(span, ilogb(control_first_step(stepper, weight) / span));
    }
    control_move_origin(stepper, clamp(step, settings->min_step, settings->max_step), true);
    stepper->step_size = 1;
}

// A step that the clock's limit has cut short tells nothing about one of twice the full size.
static bool may_double(const Stepper *stepper, double k) {
    return k > stepper->step_size * stepper->clock.unit * (1 - SLIVER) &&
           2 * k <= stepper->workspace.settings->max_step * (1 + SLIVER);
}

static Outcome take_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    if (!control_can_advance(stepper))
        return control_fail(stepper, FAILURE_UNDERFLOW, stepper->step.k);
    for (;;) {
        const PlannedStep step = stepper_plan(stepper);
        if (control_attempt(stepper, &step) == DONE) {
            const double est = stepper->scheme->estimate(stepper->scheme_state);
            if (est < w->settings->tol) {
                control_accept(stepper, &step);
                if (est <= w->settings->tol / 8 && may_double(stepper, step.k))
                    stepper->step_size *= 2;
                return DONE;
            }
            control_blame(w, REJECT_ERROR);
        }
        if (control_reject(stepper, &step, 0.5) == FAILED)
            return FAILED;
    }
}

const Control halve_double_control = {CONTROL_HALVE_DOUBLE, .varies_step = true, .restart = restart,
                                      .step = take_step};
