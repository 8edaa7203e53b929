#include "solver/control/fixed.h"

#include "solver/control/control.h"

bool fixed_step(Stepper *stepper) {
    Step step = clock_plan_fixed(&stepper->clock);
    if (stepper->scheme->looks_ahead && !step.lands) {
        Clock ahead = stepper->clock;
        clock_advance(&ahead, &step);
        step.k_after = clock_plan_fixed(&ahead).k;
    }
    if (!control_attempt(stepper, &step))
        return control_fail(stepper, FAILURE_STEP, step.k);
    control_accept(stepper, &step);
    return true;
}
