// Smooth control: any step size, to the tolerances rtol and atol, and for bdf any order.
#include "solver/control/control.h"
#include "solver/control/step_size.h"
#include "solver/norm.h"

#include <string.h>

#define RATIO_AFTER_TROUBLE 0.25 // there is no estimate to go by
#define LEAST_RATIO 0.1
#define DRIFT_WHILE_OSCILLATING 0.05
#define RAISE_BIAS 1.05 // the estimate for a higher order is the least certain
enum { REJECTIONS_BEFORE_LOWERING = 4, STEPS_BETWEEN_CHECKS = 64 };

HOT_INLINE void weigh(size_t n, Workspace *w) {
    const double *y = w->history.phi, *atol = w->settings->atol, rtol = w->settings->rtol;
    double *restrict weight = w->weight;
    for (size_t i = 0; i < n; i++)
        weight[i] = 1 / (atol[i] + DBL_MIN + rtol * fabs(y[i]));
}

void smooth_weigh(Workspace *w) {
    WITH_SIZE(w->system->size, weigh(N, w));
}

static double weighted_max(const Workspace *w, const double *x) {
    size_t i = dominant(w->system->size, x, w->weight);
    return fabs(x[i] * w->weight[i]);
}

// A short explicit Euler step gives y'', and backward Euler's error is k^2 y''/2.
double first_step(Workspace *w, double t) {
    System *system = w->system;
    const double *y = w->history.phi, *slope = history_row(&w->history, 1);
    // A system at rest gives no scale but the span.
    const double longest = 1e-3 * fabs(w->settings->t_end - t) / PI;
    const double probe =
        smaller(0.01 * larger(weighted_max(w, y), 1) / weighted_max(w, slope), longest);

    for (size_t i = 0; i < system->size; i++)
        system->y[i] = y[i] + probe * slope[i];
    keep_nonnegative(w->settings, system->y, system->size);
    double step = probe;
    if (workspace_evaluate(w, t + w->direction * probe)) {
        for (size_t i = 0; i < system->size; i++)
            w->predicted[i] = w->direction * system->f[i] - slope[i];
        step = smaller(sqrt(probe) / sqrt(ERROR_MARGIN * weighted_max(w, w->predicted)),
                       smaller(1e3 * probe, longest));
    }
    return larger(step, 4 * DBL_MIN / DBL_EPSILON);
}

// Variable-step formulas lose their stability if steps grow too fast; the higher, the sooner.
static double greatest_ratio(const Method *method, int order) {
    if (method_is_two_step(method))
        return 2;
    return method->varies_order && order >= 3 ? 1.6 : 4;
}

// The error that the last step would have had at this order.
static double error_at_order(const Workspace *w, int order) {
    const History *history = &w->history;
    double share = history->last->psi[0] * history->last->inverse_psi[order], sum = 0;
    WITH_SIZE(history->size, sum = weighted_squares(N, history_row(history, order + 1), w->weight));
    return share * share / (double)history->size * sum;
}

static double ratio_at_order(const Stepper *stepper, int order, double error) {
    double ratio = ideal_ratio(error, order);
    if (stepper->oscillation.steps_left == 0)
        return ratio;
    return oscillation_limit(&stepper->oscillation, order, stepper->step.k, smaller(ratio, 100));
}

// Moves to the neighbouring order that allows the longest step, and returns that step's ratio.
static double choose_order(Stepper *stepper, double ratio) {
    Workspace *w = &stepper->workspace;
    const int order = w->order;
    // An oscillation bars a range of steps to every order above 2, so 2 is always a neighbour then.
    const int candidates[] = {order - 1, order + 1,
                              stepper->oscillation.steps_left > 0 && order > 3 ? 2 : 0};
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        int other = candidates[i];
        if (other < 1 || other > MAX_ORDER || other + 1 >= w->history.rows)
            continue;
        double offered = ratio_at_order(stepper, other, error_at_order(w, other));
        if (offered > ratio * (other > order ? RAISE_BIAS : 1)) {
            ratio = offered;
            w->order = other;
        }
    }
    stepper->steps_at_order = 0;
    return ratio;
}

static void follow_oscillation(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const double k = stepper->step.k;
    for (int order = 1; order <= MAX_ORDER && order + 1 < w->history.rows; order++)
        oscillation_note_ideal(&stepper->oscillation, order, k,
                               k * ideal_ratio(error_at_order(w, order), order));
    // Factors made for another step change the damping by as much as the method has.
    if (fabs(w->newton.gamma / w->newton.factored_gamma - 1) > DRIFT_WHILE_OSCILLATING)
        newton_forget(&w->newton);
}

static void plan_next(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const Method *method = w->settings->method;
    if (method->varies_order)
        oscillation_watch(&stepper->oscillation, w, stepper->step.k);
    if (stepper->oscillation.steps_left > 0)
        follow_oscillation(stepper);
    double ratio = ratio_at_order(stepper, w->order, w->error);
    if (method->varies_order && ++stepper->steps_at_order > w->order)
        ratio = choose_order(stepper, ratio);
    ratio = limited_ratio(ratio, greatest_ratio(method, w->order));
    stepper->stride = clamp(ratio * stepper->step.k, w->settings->min_step, w->settings->max_step);
}

static bool tolerance_is_attainable(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const size_t i = w->failure.state = dominant(w->system->size, w->history.phi, w->weight);
    return 4 * DBL_EPSILON * fabs(w->history.phi[i] * w->weight[i]) < 1 ||
           control_fail(stepper, FAILURE_TOLERANCE, stepper->stride);
}

bool smooth_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    smooth_weigh(w);
    if (w->work.steps % STEPS_BETWEEN_CHECKS == 0 && !tolerance_is_attainable(stepper))
        return false;
    if (!control_can_advance(stepper)) {
        control_blame(w, TROUBLE_ERROR);
        return control_fail(stepper, FAILURE_UNDERFLOW, stepper->stride);
    }
    for (int rejections = 1;; rejections++) {
        const Clock *clock = &stepper->clock;
        Step step = stepper_plan(stepper);
        double ratio = RATIO_AFTER_TROUBLE;
        if (stepper->scheme->attempt(w, clock->t, &step)) {
            if (w->settings->nonnegative)
                w->error = larger(held_error(w, clock->t, &step), w->error);
            if (w->error <= 1) {
                control_accept(stepper, &step);
                plan_next(stepper);
                return true;
            }
            control_blame(w, TROUBLE_ERROR);
            ratio = larger(ideal_ratio(w->error, w->order), LEAST_RATIO);
        }
        if (!control_reject(stepper, &step, ratio))
            return false;
        if (w->settings->method->varies_order && rejections >= REJECTIONS_BEFORE_LOWERING &&
            w->order > 1) {
            w->order--;
            stepper->steps_at_order = 0;
        }
    }
}
