#include "solver/switches/margins.h"

#include "solver/workspace/solver_code.h"

SideSpeeds side_speeds(const Surface *surface, double direction) {
    const double below = direction * (surface->speed + surface->pull * surface->weight),
                 above = direction * (surface->speed - surface->pull * (1 - surface->weight));
    return (SideSpeeds){below, above, SPEED_NOISE * (fabs(below) + fabs(above))};
}

// A projected state that is zero at both ends of a step shows no error, so the step could grow
// until it passed over a whole stretch in which the forcing lifts the state.
static bool may_have_risen_unseen(const Workspace *w, size_t i, double before) {
    const SystemGraph *formulas = &w->settings->code->system.formulas;
    return before == 0 && w->state[i] == 0 &&
           graph_at(formulas->graph, formulas->rates[i])->flags & ON_TIME;
}

static double allowance_of(const Workspace *w, size_t i, double before, double k) {
    switch (w->field.bounds.state[i]) {
    case BOUND_SLIDING: return 0;
    // A state that rests at zero dips below it by its error. Allow that, or every step would be
    // cut.
    case BOUND_FREE:
        return !w->candidate.goes_below_zero    ? INFINITY
               : before > workspace_slack(w, i) ? 0
                                                : workspace_slack(w, i);
    case BOUND_PROJECTED:
        return may_have_risen_unseen(w, i, before) ? workspace_slack(w, i) / k : INFINITY;
    default: return INFINITY;
    }
}

void margins_plan(Margins *margins, const double *y, double k) {
    const Workspace *w = margins->workspace;
    const Bounds *bounds = &w->field.bounds;
    margins->of_bounds = 0;
    margins->needs_field = w->field.surfaces.list.count > 0;
    const bool watches_bounds = margins_may_be_crossed(w) && w->settings->control->varies_step;
    for (size_t i = 0; watches_bounds && i < bounds->size; i++) {
        if ((margins->allowance[i] = allowance_of(w, i, y[i], k)) < INFINITY) {
            margins->of_bounds = bounds->size;
            margins->needs_field |= bounds->state[i] != BOUND_FREE;
        }
    }
    margins->count = w->field.surfaces.list.count + margins->of_bounds;
}

// With twice the noise, slide.c is sure to agree that the surface is left.
static double margin_of(Surfaces *s, const Surface *surface, double t, double direction) {
    const SideSpeeds speeds = side_speeds(surface, direction);
    if (!surface_holds_together(s, surface, t))
        return -1;
    return 2 * speeds.noise +
           (surface->is_redundant ? -fabs(surface->speed) : smaller(speeds.below, -speeds.above));
}

void margins_evaluate(const Margins *margins, double t, const double *raw, const double *y,
                      double *values) {
    Workspace *w = margins->workspace;
    const Field *field = &w->field;
    if (margins->needs_field)
        field_evaluate_at(&w->field, t, y);
    FOR_EACH_SURFACE(surface, &w->field.surfaces)
        *values++ = margin_of(&w->field.surfaces, surface, t, w->direction);
    for (size_t i = 0; i < margins->of_bounds; i++) {
        const double margin =
            field->bounds.state[i] == BOUND_FREE ? raw[i] : -w->direction * field->bounds.rate[i];
        values[i] = margins->allowance[i] < INFINITY ? margin + margins->allowance[i] : 1;
    }
}
