#include "solver/control/first_step.h"

#include "solver/norm.h"
#include "solver/schemes/step_size.h"

// The probe moves the state by this share of itself, as in Hairer, Norsett and Wanner's rule.
#define PROBE_SHARE 0.01
// What the probe finds is believed for at most this many times its length.
#define PROBE_REACH 1e3
// A system at rest gives no scale but the span. Its first step is at most this share, over pi, so
// that it is no round number, which a period of the forcing might be too.
#define SPAN_SHARE 1e-3

static double weighted_max(const Workspace *w, const double *x) {
    size_t i = dominant(w->system->size, x, w->weight);
    return fabs(x[i] * w->weight[i]);
}

// A short explicit Euler step gives y'', and backward Euler's error is k^2 y''/2.
double first_step(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    System *system = w->system;
    const double *y = w->state, t = stepper->clock.t;
    double *f = memcpy(stepper->scratch, system->f, system->size * sizeof *f);
    const double longest = SPAN_SHARE * fabs(w->settings->t_end - t) / PI;
    const double probe =
        smaller(PROBE_SHARE * larger(weighted_max(w, y), 1) / weighted_max(w, f), longest);

    for (size_t i = 0; i < system->size; i++)
        system->y[i] = y[i] + w->direction * probe * f[i];
    keep_nonnegative(w->settings, system->y, system->size);
    double step = probe;
    if (workspace_evaluate(w, t + w->direction * probe)) {
        for (size_t i = 0; i < system->size; i++)
            f[i] = row_is_algebraic(&system->pattern, i) ? 0 : f[i] - system->f[i];
        step = smaller(sqrt(probe) / sqrt(ERROR_MARGIN * weighted_max(w, f)),
                       smaller(PROBE_REACH * probe, longest));
    }
    return larger(step, 4 * SHORTEST_TIME_STEP); // with room for a rejection
}
