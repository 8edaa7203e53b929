#include "solver/workspace.h"

#include "base/numeric.h"

#include <string.h>

void workspace_create(Arena *arena, Workspace *w, System *system) {
    *w = (Workspace){.system = system,
                     .nonnegative = NEW(arena, bool, system->size),
                     .weight = NEW(arena, double, system->size),
                     .failure.trial_y = NEW(arena, double, system->size)};
}

void workspace_start(Workspace *w, const Settings *settings, double *atol) {
    w->lane = (LaneLink){0};
    w->in_force = *settings;
    w->settings = &w->in_force;
    w->in_force.atol = w->atol = atol;
    for (size_t i = 0; i < w->system->size; i++) {
        atol[i] = settings->atol[i] + DBL_MIN; // so that no weight is infinite
        w->nonnegative[i] = settings->nonnegative && settings->nonnegative[i];
    }
    w->direction = direction_of(settings);
    w->work = (Work){0};
    w->failure = (Failure){.trial_y = w->failure.trial_y};
}

HOT_INLINE void weigh(size_t n, Workspace *w) {
    const double *y = w->state, *atol = w->settings->atol, rtol = w->settings->rtol;
    double *restrict weight = w->weight;
    for (size_t i = 0; i < n; i++)
        weight[i] = 1 / (atol[i] + rtol * fabs(y[i]));
}

void workspace_weigh(Workspace *w) {
    WITH_SIZE(w->system->size, weigh(N, w));
}

bool workspace_give_up(Workspace *w, double t, Trouble trouble, size_t state) {
    const size_t n = w->system->size, bad = first_nonfinite(w->system->f, n);
    w->failure.trouble = bad < n ? TROUBLE_NOT_FINITE : trouble;
    w->failure.state = bad < n ? bad : state;
    w->failure.trial_t = t;
    memcpy(w->failure.trial_y, w->system->y, n * sizeof(double));
    return false;
}

bool workspace_evaluate(Workspace *w, double t) {
    const System *system = w->system;
    w->work.rhs_evals++;
    system->evaluate(system->context, t);
    return all_finite(system->f, system->size) || workspace_give_up(w, t, TROUBLE_NOT_FINITE, 0);
}

bool workspace_check_candidate(Workspace *w) {
    const size_t bad = first_nonfinite(w->system->y, w->system->size);
    if (bad < w->system->size) {
        w->failure.trouble = TROUBLE_OVERFLOW;
        w->failure.state = bad;
        return false;
    }
    keep_nonnegative(w->settings, w->system->y, w->system->size);
    return true;
}
