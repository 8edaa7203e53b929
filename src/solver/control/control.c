#include "solver/control/control.h"

#include "solver/norm.h"

void control_blame(Workspace *w, Trouble trouble) {
    const double *weight = w->settings->control == CONTROL_SMOOTH ? w->weight : NULL;
    if (weight)
        workspace_weigh(w);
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

void control_move_origin(Stepper *stepper, double unit) {
    Clock *clock = &stepper->clock;
    const Workspace *w = &stepper->workspace;
    // What rounding has kept out of t becomes the first position.
    double lost_in_t = stepper->step.lands
                           ? 0
                           : (clock->grid.start - clock->t) + clock->position * clock->grid.spacing;
    clock_start(clock, clock->t, w->direction * unit, w->settings->control == CONTROL_HALVE_DOUBLE);
    clock->position = lost_in_t / clock->grid.spacing;
}
