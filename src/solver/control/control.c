// The paper's two controls, a fixed step and halving and doubling.
#include "solver/control/control.h"

#include "solver/norm.h"

bool control_can_advance(const Stepper *stepper) {
    const Clock *clock = &stepper->clock;
    return stepper->stride > 4 * DBL_EPSILON * fabs(clock->position) &&
           stepper->stride * clock->unit > DBL_MIN / DBL_EPSILON;
}

void control_blame(Workspace *w, Trouble trouble) {
    const double *weight = w->settings->control == CONTROL_SMOOTH ? w->weight : NULL;
    w->failure.trouble = trouble;
    w->failure.state = dominant(w->system->size, w->deviation, weight);
}

bool control_reject(Stepper *stepper, const Step *step, double factor) {
    Workspace *w = &stepper->workspace;
    const double unit = stepper->clock.unit, least = w->settings->min_step / unit;
    const double tried = step->lands ? smaller(step->k / unit, stepper->stride) : stepper->stride;
    w->work.rejected++;
    if (w->failure.trouble == TROUBLE_MEMORY)
        return control_fail(stepper, FAILURE_STEP, step->k);
    if (tried <= least)
        return control_fail(stepper, FAILURE_MIN_STEP, step->k);
    stepper->stride = larger(factor * tried, least);
    return control_can_advance(stepper) || control_fail(stepper, FAILURE_UNDERFLOW, step->k);
}

bool fixed_step(Stepper *stepper) {
    Step step = clock_plan_fixed(&stepper->clock);
    if (stepper->scheme->looks_ahead && !step.lands) {
        Clock ahead = stepper->clock;
        clock_advance(&ahead, &step);
        step.k_after = clock_plan_fixed(&ahead).k;
    }
    if (!stepper->scheme->attempt(&stepper->workspace, stepper->clock.t, &step))
        return control_fail(stepper, FAILURE_STEP, step.k);
    control_accept(stepper, &step);
    return true;
}

bool halve_double_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    if (!control_can_advance(stepper))
        return control_fail(stepper, FAILURE_UNDERFLOW, stepper->step.k);
    for (;;) {
        Step step = stepper_plan(stepper);
        if (stepper->scheme->attempt(w, stepper->clock.t, &step)) {
            double est = multistep_est(w, w->history.next, w->history.points);
            if (est < settings->tol) {
                control_accept(stepper, &step);
                bool whole = step.k > stepper->stride * stepper->clock.unit * (1 - SLIVER);
                if (est <= settings->tol / 8 && whole &&
                    2 * step.k <= settings->max_step * (1 + SLIVER))
                    stepper->stride *= 2;
                return true;
            }
            control_blame(w, TROUBLE_ERROR);
        }
        if (!control_reject(stepper, &step, 0.5))
            return false;
    }
}
