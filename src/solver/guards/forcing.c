#include "solver/guards/forcing.h"

#include "code/switch_graph.h"

// The most that a step resolves: in radians of an argument, or factors of e in a value.
#define RESOLVED_RANGE 4.0
// The same for a denominator, whose inverse has sharper peaks.
#define RESOLVED_DIVISOR_RANGE 1.5
#define RESOLVED_ANGLE 1.5 // in radians, of what atan2 gives
// The resolved parts are evaluated this far into the step. At 1/2, symmetry might put a zero there.
#define INSIDE 0.3819660112501051
// The unresolved parts may move a state by this fraction of its tolerance in a step. It is under 1
// because their errors may add up step after step, while a method's own errors partly cancel.
#define NEGLIGIBLE 0.25
// No step is cut below this fraction of t, where the rounding of t takes over.
#define RESOLUTION (64 * DBL_EPSILON)
// A step is cut to this fraction of the safe length, so that rounding cannot put it just over.
#define JUST_UNDER 0.99

typedef struct {
    ForcingGuard *guard;
    Formulas *f;
    const Workspace *w;
    double t, t_end;
    const double *frozen; // the states that do not count as time
} Trial;

// The ranges of t, and of the states that count as time, between two fractions of the step.
static Box box_between(const Trial *trial, double from, double to) {
    const double *start = trial->w->state, *end = trial->w->candidate.y,
                 length = trial->t_end - trial->t;
    const ForcingPlan *plan = trial->guard->plan;
    Box box = formulas_point_box(trial->f, trial->t, trial->frozen);
    box.time = interval_between(trial->t + from * length, trial->t + to * length);
    for (size_t j = 0; j < plan->moving.count; j++) {
        const uint32_t i = plan->moving.items[j];
        trial->f->states[i] = interval_between(start[i] + from * (end[i] - start[i]),
                                               start[i] + to * (end[i] - start[i]));
    }
    return box;
}

// How many factors of e the size of x spans; infinite if x may reach zero.
static double log_range(Interval x) {
    const Interval size = interval_size(x);
    return size.high == size.low ? 0 : log(size.high / size.low);
}

// Bounds on a denominator may include zero just because they are loose, and then a peak may hide
// there. But if it truly reaches zero, no shorter step would help, and it is left to poles.c.
static bool really_vanishes(const Trial *trial, NodeId denominator, double fraction) {
    const Interval bounds = trial->f->bounds[denominator];
    if (bounds.low > 0 || bounds.high < 0)
        return false;
    if (bounds.low == 0 || bounds.high == 0)
        return true;
    double end[2];
    for (int side = 0; side < 2; side++) {
        const Box box = box_between(trial, side * fraction, side * fraction);
        end[side] = formulas_bound_one(trial->f, denominator, &box).low;
    }
    const Box box = box_between(trial, 0, fraction);
    formulas_bound_one(trial->f, denominator, &box);
    return !(end[0] * end[1] > 0);
}

// How much a suspect varies over this fraction of the step, where 1 is the most that is resolved.
static double variation_of(const Trial *trial, NodeId id, double fraction) {
    const Node *node = graph_at(trial->f->of->graph, id);
    const Interval *bounds = trial->f->bounds, argument = bounds[node->operand[0]];
    if (node->op == OP_DIVIDE)
        return really_vanishes(trial, node->operand[1], fraction)
                   ? 0
                   : log_range(bounds[node->operand[1]]) / RESOLVED_DIVISOR_RANGE;
    if (!isfinite(argument.low) || !isfinite(argument.high))
        return 0;
    // atan2 jumps by 2 pi at its cut, however short the step is, so that does not count.
    if (node->op == OP_CALL2 && functions[node->function].shape == SHAPE_ANGLE)
        return interval_width(bounds[id]) > PI ? 0 : interval_width(bounds[id]) / RESOLVED_ANGLE;
    if (node->op == OP_CALL2 && interval_is_within(bounds[node->operand[1]], 0, HARMLESS_DEGREE) &&
        interval_width(bounds[node->operand[1]]) == 0)
        return 0;
    if (node->op != OP_CALL1) // a power
        return isinf(bounds[id].high) && interval_size(argument).low == 0
                   ? 0
                   : log_range(bounds[id]) / RESOLVED_RANGE;
    const double range = interval_width(argument) / RESOLVED_RANGE;
    return functions[node->function].shape == SHAPE_SIGMOID
               ? range / larger(interval_size(argument).low, 1)
               : range;
}

// Notes the bounds of the unresolved suspects, and returns the greatest variation.
static double find_unresolved(const Trial *trial, double fraction) {
    const ForcingPlan *plan = trial->guard->plan;
    const Box box = box_between(trial, 0, fraction);
    formulas_bound(trial->f, plan->for_suspects, &box);
    double most = 0;
    for (size_t j = 0; j < plan->suspects.count; j++) {
        const double variation = variation_of(trial, plan->suspects.items[j], fraction);
        trial->guard->unresolved.items[j] =
            variation > 1 ? trial->f->bounds[plan->suspects.items[j]] : interval_at(NAN);
        most = larger(variation, most);
    }
    return most;
}

static bool moves_a_surface(const Trial *trial, size_t index) {
    const double width = interval_width(trial->f->bounds[trial->guard->switches[index]]);
    FOR_EACH_SURFACE(surface, &trial->w->field.surfaces) {
        if (surface->members.items->index != index)
            continue;
        double tolerance = 0;
        for (size_t e = 0; e < surface->normal.entries.count; e++) {
            const NormalEntry entry = surface->normal.entries.items[e];
            tolerance += fabs(entry.value) *
                         workspace_tolerance(trial->w, entry.state, trial->w->state[entry.state]);
        }
        return width > NEGLIGIBLE * tolerance;
    }
    return false;
}

// Bounds each rate with only its unresolved suspects varying, and all else fixed at one point.
static bool unresolved_parts_matter(const Trial *trial, double fraction) {
    const ForcingPlan *plan = trial->guard->plan;
    const Workspace *w = trial->w;
    Formulas *f = trial->f;
    const Box box = box_between(trial, INSIDE * fraction, INSIDE * fraction);
    f->nodes_visited += plan->for_rates.count;
    for (size_t i = 0, j = 0; i < plan->for_rates.count; i++) {
        const NodeId id = plan->for_rates.items[i];
        const bool is_suspect = j < plan->suspects.count && plan->suspects.items[j] == id;
        const Interval range = is_suspect ? trial->guard->unresolved.items[j++] : interval_at(NAN);
        f->bounds[id] =
            isnan(range.low) ? interval_of_node(f->of->graph, id, &box, f->bounds) : range;
    }
    const double k = fraction * fabs(trial->t_end - trial->t);
    for (size_t j = 0; j < plan->forced.count; j++) {
        const uint32_t i = plan->forced.items[j];
        if (trial->guard->switches ? moves_a_surface(trial, i)
                                   : k * interval_width(f->bounds[f->of->rates[i]]) >
                                         NEGLIGIBLE * workspace_tolerance(w, i, w->state[i]))
            return true;
    }
    return false;
}

// States that do not count as time are frozen: at their values before the step, and then after it.
static bool is_trusted(Trial *trial, double fraction) {
    ForcingGuard *guard = trial->guard;
    const double *const ends[] = {trial->w->state, trial->w->candidate.y};
    for (size_t end = 0; end < COUNT_OF(ends); end++) {
        trial->frozen = ends[end];
        const double variation = find_unresolved(trial, fraction);
        if (guard->plan->is_uniform)
            guard->safe_length = fraction * fabs(trial->t_end - trial->t) / variation;
        if (variation > 1 && unresolved_parts_matter(trial, fraction))
            return false;
        if (variation <= 1 && !guard->plan->reads_frozen)
            break;
    }
    return true;
}

ForcingGuard forcing_for_surfaces(const Formulas *f) {
    const NodeList holds = f->of->switches;
    NodeId *g = NEW(f->arena, NodeId, holds.count);
    for (size_t i = 0; i < holds.count; i++)
        g[i] = switch_formula(f->of->graph, holds.items[i]);
    return (ForcingGuard){
        forcing_plan(f->arena, f->of->graph, f->of->rates, f->system->size, g, holds.count, false),
        .switches = g};
}

double forcing_judge(ForcingGuard *guard, Formulas *f, const Workspace *w, double t,
                     const PlannedStep *step) {
    RESERVE(f->arena, guard->unresolved, guard->plan->suspects.count);
    Trial trial = {guard, f, w, t, step->t, NULL};
    const double finest = RESOLUTION * fabs(t);
    double fraction = 1;
    while (fraction * step->k > larger(finest, guard->safe_length) && fraction > DBL_EPSILON &&
           !is_trusted(&trial, fraction))
        fraction = larger(fraction / 2, JUST_UNDER * guard->safe_length / step->k);
    return fraction;
}
