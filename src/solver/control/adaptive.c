#include "solver/control/adaptive.h"

#include "base/norm.h"
#include "solver/control/control.h"

#define RATIO_WITHOUT_ESTIMATE 0.25
// A first step is at least this fraction of the position, so that it can be cut and still advance.
#define LEAST_FIRST_STEP (1e3 * DBL_EPSILON)

static void restart(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Settings *settings = w->settings;
    control_move_origin(stepper, 1, false);
    guards_restart(&stepper->guards, stepper->clock.t);
    workspace_weigh(w);
    double step = stepper->step_size == 0 && settings->step > 0
                      ? settings->step
                      : larger(stepper->scheme->first_step_factor, 1) *
                            control_first_step(stepper, w->weight);
    step = larger(step, LEAST_FIRST_STEP * fabs(stepper->clock.position));
    stepper->step_size = clamp(step, settings->min_step, settings->max_step);
}

// No error estimate can fall below a few roundings of the state.
static bool tolerance_is_attainable(Workspace *w) {
    workspace_weigh(w);
    const size_t i = w->failure.state = dominant(w->system->size, w->state, w->weight);
    return 4 * DBL_EPSILON * fabs(w->state[i] * w->weight[i]) < 1;
}

static Outcome begin_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    if (w->work.steps % STEPS_BETWEEN_CHECKS == 0 && !tolerance_is_attainable(w))
        return control_fail(stepper, FAILURE_TOLERANCE, stepper->step_size);
    if (control_can_advance(stepper))
        return DONE;
    control_blame(w, REJECT_ERROR);
    return control_fail(stepper, FAILURE_UNDERFLOW, stepper->step_size);
}

static void accept(Stepper *stepper, const PlannedStep *step) {
    const Settings *settings = stepper->workspace.settings;
    control_accept(stepper, step);
    const double ratio = stepper->scheme->ratio_after_accepting(stepper->scheme_state, step->k);
    guards_accept(&stepper->guards, step);
    stepper->step_size = clamp(smaller(ratio * step->k, guards_longest_step(&stepper->guards)),
                               settings->min_step, settings->max_step);
}

// The fraction of this step to try instead; 1 if it stands.
static double judge(Stepper *stepper, const PlannedStep *step, bool has_estimate) {
    Workspace *w = &stepper->workspace;
    const bool is_accurate = has_estimate && w->candidate.error <= 1;
    const double fraction = is_accurate ? guards_judge(&stepper->guards, stepper->clock.t, step)
                                        : RATIO_WITHOUT_ESTIMATE;
    if (fraction == 1)
        return 1;
    if (has_estimate)
        w->failure.rejection = REJECT_ERROR;
    const double ideal = stepper->scheme->ratio_after_rejecting(stepper->scheme_state);
    guards_reject(&stepper->guards, stepper->clock.t, step);
    return has_estimate && !is_accurate ? larger(ideal, LEAST_RATIO) : fraction;
}

static Outcome take_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    if (!stepper_is_waiting(stepper) && begin_step(stepper) == FAILED)
        return FAILED;
    for (;;) {
        const PlannedStep step = stepper_plan(stepper);
        const Outcome attempt = control_attempt(stepper, &step);
        if (attempt == WAITING)
            return WAITING;
        const double fraction = judge(stepper, &step, attempt == DONE);
        if (fraction == 1) {
            accept(stepper, &step);
            return DONE;
        }
        if (control_reject(stepper, &step, fraction) == FAILED) {
            if (w->failure.rejection == REJECT_ERROR)
                control_blame(w, REJECT_ERROR);
            return FAILED;
        }
    }
}

const Control adaptive_control = {CONTROL_ADAPTIVE, .varies_step = true, .has_tolerances = true,
                                  .restart = restart, .step = take_step};

double adaptive_plain_steps(const Stepper *stepper, const GuardBounds *guards) {
    const Workspace *w = &stepper->workspace;
    if (w->lane.unwatched_until == -INFINITY || stepper_plan(stepper).reaches_limit)
        return 0;
    const uint64_t steps = w->work.steps,
                   next_check = steps - steps % STEPS_BETWEEN_CHECKS + STEPS_BETWEEN_CHECKS;
    const double due = smaller(smaller((double)next_check, w->settings->max_steps), guards->due),
                 count = floor(due) - (double)steps - 1;
    return stepper->scheme->plain_steps
               ? smaller(stepper->scheme->plain_steps(stepper->scheme_state), count)
               : count;
}

void adaptive_catch_up(Stepper *stepper, const PlainSteps *taken) {
    Workspace *w = &stepper->workspace;
    stepper->clock.position = taken->position;
    stepper->clock.t = taken->t;
    stepper->step_size = taken->step_size;
    *w->lane.control = taken->control;
    w->work.steps += (uint64_t)taken->steps;
    w->work.steps_by[w->candidate.method] += (uint64_t)taken->steps;
    w->work.rejected += (uint64_t)taken->rejected;
    attempt_count(w->lane.awaited, (uint64_t)taken->steps + (uint64_t)taken->rejected, &w->work);
    for (int i = 0; stepper->scheme->note_plain_step && i < taken->steps; i++)
        stepper->scheme->note_plain_step(stepper->scheme_state, taken->stiffness[i]);
}
