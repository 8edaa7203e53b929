#include "solver/schemes/restrict.h"

#include "solver/newton/constraints.h"

// A multistep method counts a lift as error. So for a state that starts at zero and is pushed down,
// it would take steps so short that the state never gets clearly below, and is never found to
// slide.
static bool is_held_down(Workspace *w, double t, size_t i) {
    const double *rate = &w->field.bounds.rate[i];
    if (!w->is_multistep || w->state[i] != 0 || !w->settings->nonnegative ||
        !w->settings->nonnegative[i] || !(w->direction * *rate < 0))
        return false;
    field_evaluate_at(&w->field, t, w->candidate.y); // that rate was at an iterate, and not at zero
    return w->direction * *rate < 0;
}

static void lift_small_overshoots(Workspace *w, double t) {
    Candidate *c = &w->candidate;
    Bounds *bounds = &w->field.bounds;
    for (size_t i = 0; bounds->count > 0 && i < bounds->size; i++) {
        const BoundState state = bounds->state[i];
        if (state == BOUND_NONE || (state != BOUND_SLIDING && c->y[i] >= 0 && c->lowest[i] >= 0))
            continue;
        const double least = state == BOUND_FREE ? -workspace_slack(w, i) : -INFINITY;
        c->goes_below_zero |= smaller(c->lowest[i], c->y[i]) < least;
        if (state == BOUND_SLIDING ? c->y[i] != 0 : c->y[i] < 0 && c->y[i] >= least) {
            c->y[i] = 0;
            c->was_moved = true;
            if (state == BOUND_FREE && is_held_down(w, t, i))
                bounds_enter(bounds, i, BOUND_SLIDING);
        }
    }
}

// A surface's g may read the unknowns, so they come first, and again after it has moved the rest.
static bool project(Workspace *w, double t, double *y, bool is_off_constraints, bool *has_moved) {
    if (w->constraints && is_off_constraints && !constraints_project(w->constraints, t, y))
        return false;
    if (!field_project(&w->field, t, y))
        return true;
    *has_moved = true;
    if (!w->candidate.goes_below_zero || y != w->candidate.y)
        bounds_lift(&w->field.bounds, y);
    return !w->constraints || constraints_project(w->constraints, t, y);
}

bool restrict_candidate_in_full(Workspace *w, double t, bool is_off_constraints) {
    Candidate *c = &w->candidate;
    lift_small_overshoots(w, t);
    return project(w, t, c->y, is_off_constraints || c->was_moved || w->field.surfaces.list.count,
                   &c->was_moved);
}

void restrict_state_in_full(Workspace *w, double t, double *y) {
    const Failure failure = w->failure;
    bounds_lift(&w->field.bounds, y);
    project(w, t, y, true, &(bool){false});
    w->failure = failure;
}
