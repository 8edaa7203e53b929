#include "solver/guards/signs.h"

// A cap on the work: bounding the rates one by one takes quadratic time if they share a long sum.
enum { MOST_PASSES_OVER_GRAPH = 200 };

// The proof starts from the initial values, so a parameter's sign is noted before an event sets it.
void signs_start(Signs *signs, const Formulas *f, const double *y) {
    if (!signs->of_state) {
        signs->of_state = NEW(f->arena, bool, f->system->size);
        signs->of_parameter = NEW(f->arena, bool, f->of->parameter_count);
    }
    signs->initial = y;
    signs->is_known = false;
    for (size_t i = 0; i < f->of->assignment_count; i++) {
        const Assignment *set = &f->of->assignments[i];
        if (set->kind == OP_PARAMETER)
            signs->of_parameter[set->index] = f->system->parameters[set->index] >= 0;
    }
}

static Box box_of(const Signs *signs, Formulas *f, const Settings *settings) {
    const Box box = formulas_widest_box(f, settings);
    for (size_t i = 0; i < f->system->size; i++)
        if (signs->of_state[i])
            f->states[i] = NOT_NEGATIVE_NUMBER;
    for (size_t i = 0; i < f->of->parameter_count; i++)
        if (signs->of_parameter[i] && f->parameters[i].low < 0)
            f->parameters[i] = NOT_NEGATIVE_NUMBER;
    return box;
}

static bool can_sink(Formulas *f, const Workspace *w, const Box *box, size_t state) {
    f->states[state] = interval_at(0);
    const Interval rate = formulas_bound_one(f, f->of->rates[state], box);
    f->states[state] = NOT_NEGATIVE_NUMBER;
    return w->direction > 0 ? rate.low < 0 : rate.high > 0;
}

static bool has_bound(const Workspace *w, size_t state) {
    return w->field.bounds.state[state] != BOUND_NONE;
}

// Assumes that all claims of a sign hold, and drops those that still fail. Returns whether any did.
static bool drop_unproven(Signs *signs, Formulas *f, const Workspace *w, uint64_t work_limit) {
    const Box box = box_of(signs, f, w->settings);
    bool dropped = false;
    for (size_t i = 0; i < f->system->size; i++) {
        if (signs->of_state[i] && !has_bound(w, i) &&
            (f->nodes_visited > work_limit || can_sink(f, w, &box, i))) {
            signs->of_state[i] = false;
            f->states[i] = ANY_NUMBER;
            dropped = true;
        }
    }
    for (size_t i = 0; i < f->of->assignment_count; i++) {
        const Assignment *set = &f->of->assignments[i];
        bool *claim = &(set->kind == OP_STATE ? signs->of_state : signs->of_parameter)[set->index];
        if (*claim && !(set->kind == OP_STATE && has_bound(w, set->index)) &&
            formulas_bound_one(f, set->value, &box).low < 0) {
            *claim = false;
            dropped = true;
        }
    }
    return dropped;
}

Box signs_prove(Signs *signs, Formulas *f, const Workspace *w) {
    if (signs->is_known)
        return box_of(signs, f, w->settings);
    for (size_t i = 0; i < f->system->size; i++)
        signs->of_state[i] = signs->initial[i] >= 0 && !row_is_algebraic(&f->system->pattern, i);
    const uint64_t work_limit =
        f->nodes_visited + MOST_PASSES_OVER_GRAPH * f->of->graph->nodes.count;
    while (drop_unproven(signs, f, w, work_limit))
        continue;
    signs->is_known = true;
    return box_of(signs, f, w->settings);
}
