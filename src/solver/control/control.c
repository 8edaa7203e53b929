#include "solver/control/control.h"

#include "base/norm.h"
#include "solver/schemes/step_size.h"

// The probe for a first step moves the state by this fraction of itself, as in Hairer, Norsett and
// Wanner's rule. What it finds is believed for at most PROBE_REACH times its length.
#define PROBE_FRACTION 0.01
#define PROBE_REACH 1e3
// A system at rest gives no scale but the span. Its first step is at most this fraction of that,
// over pi, so that it is no round number, which a period of the forcing might be too.
#define SPAN_FRACTION 1e-3

void control_blame(Workspace *w, Rejection rejection) {
    const double *weight = w->settings->control->has_tolerances ? w->weight : NULL;
    if (weight)
        workspace_weigh(w);
    w->failure.rejection = rejection;
    w->failure.state = dominant(w->system->size, w->candidate.deviation, weight);
}

Outcome control_reject(Stepper *stepper, const PlannedStep *step, double factor) {
    Workspace *w = &stepper->workspace;
    const double unit = stepper->clock.unit, least = w->settings->min_step / unit;
    const double tried =
        step->reaches_limit ? smaller(step->k / unit, stepper->step_size) : stepper->step_size;
    w->work.rejected++;
    if (w->failure.rejection == REJECT_MEMORY)
        return control_fail(stepper, FAILURE_STEP, step->k);
    if (tried <= least)
        return control_fail(stepper, FAILURE_MIN_STEP, step->k);
    stepper->step_size = larger(factor * tried, least);
    return control_can_advance(stepper) ? DONE : control_fail(stepper, FAILURE_UNDERFLOW, step->k);
}

void control_move_origin(Stepper *stepper, double unit, bool on_grid) {
    Clock *clock = &stepper->clock;
    // What rounding has kept out of t becomes the first position.
    double lost_in_t = stepper->step.reaches_limit
                           ? 0
                           : (clock->grid.start - clock->t) + clock->position * clock->grid.spacing;
    clock_start(clock, clock->t, stepper->workspace.direction * unit, on_grid);
    clock->position = lost_in_t / clock->grid.spacing;
}

static double weighted_max(size_t n, const double *x, const double *weight) {
    const size_t i = dominant(n, x, weight);
    return fabs(x[i] * weight[i]);
}

// A short explicit Euler step gives y'', and backward Euler's error is k^2 y''/2.
double control_first_step(Stepper *stepper, const double *weight) {
    Workspace *w = &stepper->workspace;
    System *system = w->system;
    const size_t n = system->size;
    const double *y = w->state, t = stepper->clock.t;
    double *f = memcpy(stepper->scratch, system->f, n * sizeof *f);
    const double longest = SPAN_FRACTION * fabs(w->settings->t_end - t) / PI;
    const double probe =
        smaller(PROBE_FRACTION * larger(weighted_max(n, y, weight), 1) / weighted_max(n, f, weight),
                longest);
    for (size_t i = 0; i < n; i++)
        system->y[i] = y[i] + w->direction * probe * f[i];
    double step = probe;
    if (workspace_evaluate(w, t + w->direction * probe)) {
        for (size_t i = 0; i < n; i++)
            f[i] = row_is_algebraic(&system->pattern, i) ? 0 : f[i] - system->f[i];
        step = smaller(sqrt(probe) / sqrt(ERROR_MARGIN * weighted_max(n, f, weight)),
                       smaller(PROBE_REACH * probe, longest));
    }
    return larger(step, 4 * SHORTEST_TIME_STEP); // with room for a rejection
}
