#include "solver/control/first_step.h"

#include "solver/norm.h"
#include "solver/schemes/step_size.h"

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
    // A system at rest gives no scale but the span.
    const double longest = 1e-3 * fabs(w->settings->t_end - t) / PI;
    const double probe =
        smaller(0.01 * larger(weighted_max(w, y), 1) / weighted_max(w, f), longest);

    for (size_t i = 0; i < system->size; i++)
        system->y[i] = y[i] + w->direction * probe * f[i];
    keep_nonnegative(w->settings, system->y, system->size);
    double step = probe;
    if (workspace_evaluate(w, t + w->direction * probe)) {
        for (size_t i = 0; i < system->size; i++)
            f[i] = row_is_algebraic(&system->pattern, i) ? 0 : f[i] - system->f[i];
        step = smaller(sqrt(probe) / sqrt(ERROR_MARGIN * weighted_max(w, f)),
                       smaller(1e3 * probe, longest));
    }
    return larger(step, 4 * DBL_MIN / DBL_EPSILON);
}
