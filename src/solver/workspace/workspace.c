#include "solver/workspace/workspace.h"

#include "solver/workspace/solver_code.h"

void workspace_create(Arena *arena, Workspace *w, System *system) {
    *w = (Workspace){.system = system,
                     .weight = NEW(arena, double, system->size),
                     .failure.trial_y = NEW(arena, double, system->size)};
    field_create(arena, &w->field, system);
}

void workspace_start(Workspace *w, const Settings *settings) {
    w->settings = settings;
    w->direction = direction_of(settings);
    field_start(&w->field, &settings->code->system, settings->nonnegative);
    w->work = (Work){0};
    w->failure = (Failure){.trial_y = w->failure.trial_y};
    w->candidate.method = settings->method->id;
    w->lane = (LaneLink){0};
}

void workspace_bound(Workspace *w, size_t i) {
    Bounds *bounds = &w->field.bounds;
    if (w->is_multistep && (!w->settings->control->varies_step ||
                            is_in_long_array(&w->settings->code->system.formulas, bounds->size, i)))
        bounds_enter(bounds, i, BOUND_PROJECTED);
    else if (bounds->state[i] != BOUND_SLIDING)
        bounds_enter(bounds, i, BOUND_FREE);
}

void workspace_take_over(Workspace *w, double *state, double *y, double *deviation,
                         bool is_multistep) {
    w->state = state;
    w->candidate = (Candidate){.method = w->candidate.method};
    w->candidate.lowest = w->candidate.y = y;
    w->candidate.deviation = memset(deviation, 0, w->system->size * sizeof *y);
    w->is_multistep = is_multistep;
    for (size_t i = 0; w->field.bounds.count > 0 && i < w->system->size; i++)
        if (w->field.bounds.state[i] != BOUND_NONE)
            workspace_bound(w, i);
}

HOT_INLINE void weigh(size_t n, Workspace *w) {
    const double *y = w->state, *atol = w->atol, rtol = w->settings->rtol;
    double *restrict weight = w->weight;
    for (size_t i = 0; i < n; i++)
        weight[i] = 1 / (atol[i] + rtol * fabs(y[i]));
}

void workspace_weigh(Workspace *w) {
    WITH_SIZE(w->system->size, weigh(N, w));
}

void workspace_perturb(const Workspace *w, double *to, const double *y) {
    for (size_t i = 0; i < w->system->size; i++)
        to[i] = y[i] + (0.5 + uneven_fraction(i)) * workspace_tolerance(w, i, y[i]);
}

bool workspace_reject(Workspace *w, double t, Rejection rejection, size_t state) {
    const size_t n = w->system->size, bad = first_nonfinite(w->system->f, n);
    w->failure.rejection = bad < n ? REJECT_NOT_FINITE : rejection;
    w->failure.state = bad < n ? bad : state;
    w->failure.trial_t = t;
    memcpy(w->failure.trial_y, w->system->y, n * sizeof(double));
    return false;
}

bool workspace_evaluate(Workspace *w, double t) {
    w->work.rhs_evals++;
    field_evaluate(&w->field, t);
    return all_finite(w->system->f, w->system->size) ||
           workspace_reject(w, t, REJECT_NOT_FINITE, 0);
}

bool workspace_check_finite(Workspace *w, const double *y) {
    const size_t bad = first_nonfinite(y, w->system->size);
    if (bad == w->system->size)
        return true;
    w->failure.rejection = REJECT_OVERFLOW;
    w->failure.state = bad;
    return false;
}
