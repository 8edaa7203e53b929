// A state held at zero has no error, so the step would grow until it passed over the next stretch
// where the equation lifts it again. While it is held, the push on it must be resolved instead.
#include "solver/control/control.h"

#include <string.h>

// The share of its own size by which the push may change in a step.
#define PUSH_CHANGE 0.5

static bool is_held(const Workspace *w, size_t i) {
    return w->settings->nonnegative[i] && w->history.phi[i] == 0 && w->system->y[i] == 0;
}

double held_error(Workspace *w, double t, const Step *step) {
    System *system = w->system;
    const size_t n = system->size;
    size_t i = 0;
    while (i < n && !is_held(w, i))
        i++;
    if (i == n || !workspace_evaluate(w, step->t))
        return 0;

    double *push = memcpy(w->predicted, system->f, n * sizeof(double));
    double *candidate = memcpy(w->newton.correction, system->y, n * sizeof(double));
    memcpy(system->y, w->history.phi, n * sizeof(double));
    const bool known = workspace_evaluate(w, t);
    memcpy(system->y, candidate, n * sizeof(double));

    double error = 0;
    for (; known && i < n; i++) {
        const double change = fabs(push[i] - system->f[i]);
        // Near the release the push is next to nothing, and the tolerance takes over.
        if (is_held(w, i) && change > 0)
            error = larger(error, smaller(change / (PUSH_CHANGE * fabs(push[i])),
                                          step->k * change * w->weight[i]));
    }
    return error * error;
}
