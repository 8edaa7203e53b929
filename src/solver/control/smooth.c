#include "solver/control/smooth.h"

#include "solver/control/control.h"
#include "solver/control/first_step.h"
#include "solver/control/nonnegative.h"
#include "solver/norm.h"

#define RATIO_AFTER_TROUBLE 0.25 // there is no estimate to go by
// A first step is at least this share of the position, so that it can be cut and still advance.
#define LEAST_FIRST_STEP (1e3 * DBL_EPSILON)

void smooth_restart(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    control_move_origin(stepper, 1);
    guards_restart(&stepper->guards, stepper->clock.t);
    workspace_weigh(w);
    bool first = stepper->stride == 0;
    double step = first && settings->step > 0
                      ? settings->step
                      : larger(stepper->scheme->first_step_factor, 1) * first_step(stepper);
    step = larger(step, LEAST_FIRST_STEP * fabs(stepper->clock.position));
    stepper->stride = clamp(step, settings->min_step, settings->max_step);
}

// No error estimate can fall below a few roundings of the state.
static bool tolerance_is_attainable(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    workspace_weigh(w);
    const size_t i = w->failure.state = dominant(w->system->size, w->state, w->weight);
    return 4 * DBL_EPSILON * fabs(w->state[i] * w->weight[i]) < 1 ||
           control_fail(stepper, FAILURE_TOLERANCE, stepper->stride);
}

static void accept(Stepper *stepper, const Step *step) {
    const Settings *settings = stepper->workspace.settings;
    control_accept(stepper, step);
    const double ratio = stepper->scheme->ratio_after_accepting(stepper->scheme_state, step->k);
    guards_accept(&stepper->guards, step);
    stepper->stride = clamp(smaller(ratio * step->k, guards_longest_step(&stepper->guards)),
                            settings->min_step, settings->max_step);
}

// The share of this step to try instead; 1 if it stands.
static double judge(Stepper *stepper, const Step *step, bool has_estimate) {
    Workspace *w = &stepper->workspace;
    if (has_estimate && w->settings->nonnegative && !w->is_unheld)
        w->error = larger(held_error(stepper, step), w->error);
    double share = RATIO_AFTER_TROUBLE;
    if (has_estimate && w->error <= 1 &&
        (share = guards_judge(&stepper->guards, stepper->clock.t, step)) == 1)
        return 1;

    if (has_estimate)
        w->failure.trouble = TROUBLE_ERROR;
    const double ideal = stepper->scheme->ratio_after_rejecting(stepper->scheme_state);
    guards_reject(&stepper->guards, stepper->clock.t, step);
    return has_estimate && !(w->error <= 1) ? larger(ideal, LEAST_RATIO) : share;
}

static bool can_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    if (w->work.steps % STEPS_BETWEEN_CHECKS == 0 && !tolerance_is_attainable(stepper))
        return false;
    if (control_can_advance(stepper))
        return true;
    control_blame(w, TROUBLE_ERROR);
    return control_fail(stepper, FAILURE_UNDERFLOW, stepper->stride);
}

bool smooth_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    if (!stepper->awaits && !can_step(stepper))
        return false;
    for (;;) {
        const Step step = stepper_plan(stepper);
        w->is_unheld = false;
        const bool has_estimate = control_attempt(stepper, &step);
        if ((stepper->awaits = w->lane.awaited))
            return false;
        const double share = judge(stepper, &step, has_estimate);
        if (share == 1) {
            accept(stepper, &step);
            return true;
        }
        if (!control_reject(stepper, &step, share)) {
            if (w->failure.trouble == TROUBLE_ERROR)
                control_blame(w, TROUBLE_ERROR);
            return false;
        }
        if (w->settings->nonnegative)
            allow_for_landing(stepper);
    }
}
