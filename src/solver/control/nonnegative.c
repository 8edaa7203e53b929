#include "solver/control/nonnegative.h"

#include <string.h>

// The share of its own size by which the push may change in a step. So the steps shorten as it
// nears zero, where it may turn.
#define PUSH_CHANGE 0.5

static bool is_held(const Workspace *w, size_t i) {
    return w->settings->nonnegative[i] && w->state[i] == 0 && w->system->y[i] == 0;
}

double held_error(Stepper *stepper, const Step *step) {
    Workspace *w = &stepper->workspace;
    System *system = w->system;
    const size_t n = system->size;
    size_t i = 0;
    while (i < n && !is_held(w, i))
        i++;
    if (i == n || !workspace_evaluate(w, step->t))
        return 0;

    double *push = memcpy(stepper->scratch, system->f, n * sizeof(double));
    double *candidate = memcpy(stepper->scratch + n, system->y, n * sizeof(double));
    memcpy(system->y, w->state, n * sizeof(double));
    const bool known = workspace_evaluate(w, stepper->clock.t);
    memcpy(system->y, candidate, n * sizeof(double));

    workspace_weigh(w);
    double error = 0;
    for (; known && i < n; i++) {
        const double change = fabs(push[i] - system->f[i]);
        // Near the release the push is next to nothing, and the tolerance takes over.
        if (is_held(w, i) && change > 0)
            error = larger(error, smaller(change / (PUSH_CHANGE * fabs(push[i])),
                                          step->k * change * w->weight[i]));
    }
    // This varies at most as the step squared. A one-step method takes it to vary by its own order,
    // and would aim far too low.
    const Method *method = &methods[w->method];
    return method->takes_long_steps ? pow(error, method->order) : error * error;
}
