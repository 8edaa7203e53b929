// A fixed step, which is never shrunk.
#include "solver/control/control.h"

static Outcome take_step(Stepper *stepper) {
    PlannedStep step = clock_plan_fixed(&stepper->clock);
    if (stepper->scheme->looks_ahead && !step.reaches_limit) {
        Clock ahead = stepper->clock;
        clock_advance(&ahead, &step);
        step.k_after = clock_plan_fixed(&ahead).k;
    }
    if (control_attempt(stepper, &step) == FAILED)
        return control_fail(stepper, FAILURE_STEP, step.k);
    control_accept(stepper, &step);
    return DONE;
}

const Control fixed_control = {CONTROL_FIXED, .step = take_step};
