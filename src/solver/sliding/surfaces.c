#include "solver/sliding/surfaces.h"

#include "base/small_lu.h"

// Of the terms of a sum: a difference that is larger is not put down to rounding.
#define NOT_ADDITIVE 1e-9
// Of the terms of a mixed rate. A block that is stuck on a stuck block must have a rate of exactly
// 0, or its speed would consist of rounding, which no step is short enough to follow.
#define CANCELLED (16 * DBL_EPSILON)

void surface_take_side(const Surfaces *s, const Surface *surface, Side side) {
    for (size_t m = 0; m < surface->members.count; m++) {
        const SurfaceMember *member = &surface->members.items[m];
        s->system->mode[member->index] = member->mode[side - SIDE_BELOW];
    }
}

void surfaces_take_side(const Surfaces *s, Side side) {
    FOR_EACH_SURFACE(surface, s)
        if (surface->side == SIDE_SLIDING)
            surface_take_side(s, surface, side);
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

void surfaces_remove(Surfaces *s, Surface *surface) {
    const Surface removed = *surface;
    *surface = s->list.items[--s->list.count];
    s->list.items[s->list.count] = removed;
}

const SwitchReach *surfaces_reach_of(Surfaces *s, size_t index) {
    const SystemGraph *of = &s->code->formulas;
    if (!s->reach_of_switch)
        s->reach_of_switch = NEW(s->arena, SwitchReach, of->switches.count);
    SwitchReach *reach = &s->reach_of_switch[index];
    if (!reach->is_known)
        *reach = switch_reach(s->arena, of->graph, of->switches, index, of->rates, s->system->size);
    return reach;
}

static Gradients *gradients_of(Surfaces *s) {
    if (!s->gradients)
        s->gradients =
            gradients_create(s->arena, s->code->formulas.graph, s->code->formulas.switches);
    return s->gradients;
}

static GraphPoint point_of(const System *system, double t) {
    return (GraphPoint){t, system->y, system->parameters, system->mode, false};
}

Rounded surfaces_read_g(Surfaces *s, size_t index, double t) {
    return gradients_read_g(gradients_of(s), index, point_of(s->system, t));
}

void surfaces_find_normal(Surfaces *s, Normal *normal, size_t index, double t) {
    gradients_find_normal(gradients_of(s), index, point_of(s->system, t), normal);
}

bool surface_holds_together(Surfaces *s, const Surface *surface, double t) {
    const SurfaceMember *lead = surface->members.items;
    const bool is_plane = gradients_are_constant(s->gradients, lead->index);
    if (!is_plane || surface->members.count > 1)
        surfaces_find_normal(s, &s->spare[0], lead->index, t);
    if (!is_plane && normal_orientation(&s->spare[0], &s->spare[0]) == 0)
        return false;
    for (const SurfaceMember *member = lead + 1; member < lead + surface->members.count; member++) {
        if (is_plane && gradients_are_constant(s->gradients, member->index))
            continue;
        surfaces_find_normal(s, &s->spare[1], member->index, t);
        if (normal_orientation(&s->spare[0], &s->spare[1]) != member->orientation)
            return false;
    }
    return true;
}

static void find_multiples(Surfaces *s, const double *rates, double *multiples) {
    FOR_EACH_SURFACE(surface, s) {
        double *multiple = &multiples[surface - s->list.items];
        *multiple = 0;
        if (surface->side == SIDE_SLIDING && (!s->is_diagonal || surface->pull != 0))
            *multiple = (normal_dot(&surface->normal, rates) + surface->offset) /
                        (s->is_diagonal ? surface->pull : -1);
    }
    if (!s->is_diagonal)
        small_lu_solve(s->list.count, s->coupling.items, multiples);
}

void surfaces_make_tangent(Surfaces *s, double *rates) {
    RESERVE(s->arena, s->room, s->list.count + s->system->size);
    double *multiples = s->room.items, *terms = multiples + s->list.count;
    find_multiples(s, rates, multiples);
    memset(terms, 0, s->system->size * sizeof *terms);
    FOR_EACH_SURFACE(surface, s) {
        const double *jump = surface_jump(s, surface);
        surface->multiple = *multiples++;
        for (size_t e = 0; e < surface->reach.count; e++) {
            const size_t i = surface->reach.items[e];
            const double term = jump[i] == 0 ? 0 : surface->multiple * jump[i]; // it may be NaN
            terms[i] += fabs(term);
            rates[i] = fabs(rates[i] + term) < CANCELLED * terms[i] ? 0 : rates[i] + term;
        }
    }
    FOR_EACH_SURFACE(surface, s) {
        const NormalEntry *entry = surface->normal.entries.items;
        if (surface_fixes_state(surface) && !isnan(rates[entry->state]))
            rates[entry->state] = -surface->offset / entry->value + 0.0; // and never -0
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
    FOR_EACH_SURFACE(surface, s) {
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
