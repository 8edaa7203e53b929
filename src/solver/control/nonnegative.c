#include "solver/control/nonnegative.h"

#include "solver/newton/constraints.h"

#include <string.h>

// The share of its own size by which the push may change in a step. So the steps shorten as it
// nears zero, where it may turn.
#define PUSH_CHANGE 0.5
// As a share of the time so far. It leaves room for several rejections above the shortest step.
#define TIME_RESOLUTION (1e4 * DBL_EPSILON)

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

void allow_for_landing(Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    System *system = w->system;
    const double instant = TIME_RESOLUTION * fabs(stepper->clock.position);
    if (stepper->stride > instant)
        return;
    memcpy(system->y, w->state, system->size * sizeof(double));
    system->evaluate(system->context, stepper->clock.t);
    w->work.rhs_evals++;
    if (w->constraints)
        constraints_find_slope(w->constraints, stepper->clock.t);
    bool lands = false;
    for (size_t i = 0; i < system->size; i++) {
        const double fall = -w->direction * system->f[i] * instant;
        if (w->settings->nonnegative[i] && w->state[i] <= fall && isfinite(fall)) {
            w->atol[i] = larger(fall, w->atol[i]);
            lands = true;
        }
    }
    // The unknowns that it fixes have the same kink.
    for (size_t i = 0; lands && i < system->size; i++)
        if (row_is_algebraic(&system->pattern, i))
            w->atol[i] = larger(fabs(system->f[i]) * instant, w->atol[i]);
}
