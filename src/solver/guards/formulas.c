#include "solver/guards/formulas.h"

static Box present_parameters(Formulas *f) {
    if (!f->bounds) {
        f->bounds = NEW(f->arena, Interval, f->of->graph->nodes.count);
        f->states = NEW(f->arena, Interval, f->system->size);
        f->parameters = NEW(f->arena, Interval, f->of->parameter_count);
    }
    for (size_t i = 0; i < f->of->parameter_count; i++)
        f->parameters[i] = interval_at(f->system->parameters[i]);
    return (Box){.states = f->states, .parameters = f->parameters};
}

Box formulas_widest_box(Formulas *f, const Settings *settings) {
    Box box = present_parameters(f);
    box.time = interval_between(settings->t_start, settings->t_end);
    for (size_t i = 0; i < f->system->size; i++)
        f->states[i] = ANY_NUMBER;
    for (size_t i = 0; i < f->of->assignment_count; i++)
        if (f->of->assignments[i].kind == OP_PARAMETER)
            f->parameters[f->of->assignments[i].index] = ANY_NUMBER;
    return box;
}

Box formulas_point_box(Formulas *f, double t, const double *y) {
    Box box = present_parameters(f);
    box.time = interval_at(t);
    box.modes = f->system->mode;
    for (size_t i = 0; i < f->system->size; i++)
        f->states[i] = interval_at(y[i]);
    return box;
}

void formulas_bound(Formulas *f, NodeList nodes, const Box *box) {
    f->nodes_visited += nodes.count;
    interval_evaluate(f->of->graph, nodes, box, f->bounds);
}

Interval formulas_bound_one(Formulas *f, NodeId root, const Box *box) {
    formulas_bound(f, cone_of(&f->cone, &root, 1), box);
    return f->bounds[root];
}

static void round_cone(Formulas *f, double t, const double *y, bool is_exact) {
    if (!f->values)
        f->values = NEW(f->arena, Rounded, f->of->graph->nodes.count);
    const GraphPoint point = {t, y, f->system->parameters, f->system->mode, is_exact};
    f->nodes_visited += f->cone.nodes.count;
    rounded_evaluate(f->of->graph, f->cone.nodes, &point, f->values);
}

Rounded formulas_round_one(Formulas *f, NodeId root, double t, const double *y) {
    cone_of(&f->cone, &root, 1);
    round_cone(f, t, y, false);
    return f->values[root];
}

void formulas_round_rates(Formulas *f, double t, const double *y) {
    cone_of(&f->cone, f->of->rates, f->system->size);
    round_cone(f, t, y, false);
}

void formulas_round_operations(Formulas *f, double t, const double *y) {
    cone_of(&f->cone, f->of->rates, f->system->size);
    for (size_t e = 0; f->of->jacobian && e < pattern_entries(&f->system->pattern); e++)
        cone_add(&f->cone, f->of->jacobian[e]);
    round_cone(f, t, y, true);
}
