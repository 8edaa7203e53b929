#include "solver/control/halve_double.h"

#include "solver/control/control.h"
#include "solver/control/first_step.h"

void halve_double_restart(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    if (stepper->stride > 0) {
        control_move_origin(stepper, stepper->clock.unit);
        return;
    }
    double step = settings->step;
    if (step == 0) {
        for (size_t i = 0; i < w->system->size; i++)
            w->weight[i] = 1 / settings->tol;
        // The span over a power of two, which whole steps can add up to.
        const double span = settings_span(settings);
        step = ldexp(span, ilogb(first_step(stepper) / span));
    }
    control_move_origin(stepper, clamp(step, settings->min_step, settings->max_step));
    stepper->stride = 1;
}

// A step that was cut short to land tells nothing about one of twice the stride.
static bool may_double(const Stepper *stepper, double k) {
    return k > stepper->stride * stepper->clock.unit * (1 - SLIVER) &&
           2 * k <= stepper->workspace.settings->max_step * (1 + SLIVER);
}

bool halve_double_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    if (!control_can_advance(stepper))
        return control_fail(stepper, FAILURE_UNDERFLOW, stepper->step.k);
    for (;;) {
        Step step = stepper_plan(stepper);
        if (control_attempt(stepper, &step)) {
            double est = stepper->scheme->estimate(stepper->scheme_state);
            if (est < settings->tol) {
                control_accept(stepper, &step);
                if (est <= settings->tol / 8 && may_double(stepper, step.k))
                    stepper->stride *= 2;
                return true;
            }
            control_blame(w, TROUBLE_ERROR);
        }
        if (!control_reject(stepper, &step, 0.5))
            return false;
    }
}
