#include "solver/sliding/surfaces.h"

#include "base/small_lu.h"

// Of the terms of a sum: a difference that is larger is not put down to rounding.
#define NOT_ADDITIVE 1e-9

void surface_take_side(const Surfaces *s, const Surface *surface, Side side) {
    for (size_t m = 0; m < surface->members.count; m++) {
        const SurfaceMember *member = &surface->members.items[m];
        s->system->mode[member->index] = member->mode[side - SIDE_BELOW];
    }
}

void surfaces_take_side(const Surfaces *s, Side side) {
    for (size_t j = 0; j < s->list.count; j++)
        if (s->list.items[j].side == SIDE_SLIDING)
            surface_take_side(s, &s->list.items[j], side);
}

Surface *surfaces_add(Surfaces *s) {
    if (s->list.count < s->made)
        s->list.count++;
    else
        PUSH(s->arena, s->list, (Surface){0});
    s->coloured = 0;
    s->made = size_max(s->list.count, s->made);
    Surface *surface = &s->list.items[s->list.count - 1];
    surface->members.count = 0;
    return surface;
}

static Gradients *gradients_of(Surfaces *s) {
    if (!s->gradients)
        s->gradients =
            gradients_create(s->arena, s->code->formulas.graph, s->code->formulas.switches);
    return s->gradients;
}

static Rounded read_node(const Surfaces *s, NodeId node, double t) {
    const System *system = s->system;
    return gradients_read(s->gradients, node,
                          &(GraphPoint){t, system->y, system->parameters, system->mode, false});
}

Rounded surfaces_read_g(Surfaces *s, size_t index, double t) {
    return read_node(s, gradients_of(s)->formulas[index], t);
}

void surfaces_find_normal(Surfaces *s, Surface *surface, size_t index, double t) {
    const Gradients *gradients = gradients_of(s);
    const Pattern *pattern = &gradients->pattern;
    surface->drift = read_node(s, gradients->by_time[index], t).value;
    surface->normal.count = 0;
    for (size_t e = pattern->row_start[index]; e < pattern->row_start[index + 1]; e++) {
        const double value = read_node(s, gradients->by_state[e], t).value;
        if (value != 0)
            PUSH(s->arena, surface->normal, (NormalEntry){pattern->column[e], value});
    }
}

void surfaces_make_tangent(const Surfaces *s, double *rates, double *offsets) {
    for (size_t j = 0; j < s->list.count; j++) {
        const Surface *surface = &s->list.items[j];
        offsets[j] =
            surface->side == SIDE_SLIDING ? -(surface_dot(surface, rates) + offsets[j]) : 0;
        if (s->is_diagonal && surface->side == SIDE_SLIDING)
            offsets[j] = surface->pull == 0 ? 0 : offsets[j] / -surface->pull;
    }
    if (!s->is_diagonal)
        small_lu_solve(s->list.count, s->coupling.items, offsets);
    for (size_t j = 0; j < s->list.count; j++) {
        const double *jump = surfaces_jump(s, j);
        const Reach reach = s->list.items[j].reach;
        for (const uint32_t *i = reach.items; i < reach.items + reach.count; i++)
            rates[*i] += jump[*i] == 0 ? 0 : offsets[j] * jump[*i]; // the offset may be NaN
    }
}

void surfaces_mix(Surfaces *s, void (*read)(void *context, double t), void *context, double t,
                  double *values, size_t count) {
    RESERVE(s->arena, s->room, 4 * count);
    double *below = s->room.items, *mixed = below + count, *all_above = mixed + count,
           *terms = all_above + count;
    surfaces_take_side(s, SIDE_BELOW);
    read(context, t);
    for (size_t i = 0; i < count; i++)
        terms[i] = fabs(below[i] = mixed[i] = all_above[i] = values[i]);
    for (const Surface *surface = s->list.items; surface < s->list.items + s->list.count;
         surface++) {
        surface_take_side(s, surface, SIDE_ABOVE);
        read(context, t);
        surface_take_side(s, surface, SIDE_BELOW);
        for (size_t i = 0; i < count; i++) {
            const double jump = values[i] == below[i] ? 0 : values[i] - below[i];
            mixed[i] += jump == 0 ? 0 : surface->weight * jump;
            all_above[i] += jump;
            terms[i] += fabs(jump);
        }
    }
    if (s->list.count > 1) {
        surfaces_take_side(s, SIDE_ABOVE);
        read(context, t);
    }
    surfaces_take_side(s, SIDE_SLIDING);
    for (size_t i = 0; i < count; i++)
        values[i] = fabs(values[i] - all_above[i]) > NOT_ADDITIVE * terms[i] ? NAN : mixed[i];
}
