#include "solver/sliding/field.h"

#include "base/small_lu.h"
#include "code/enclosure.h"
#include "solver/sliding/colouring.h"

// Of a step. A central difference over this is good to about eight digits, however the step bends.
#define TURNING_REACH 1e-3

void field_create(Arena *arena, Field *field, System *system) {
    const size_t room = system_size_if_switched(system);
    *field =
        (Field){system,
                {system->size, NEW(arena, uint8_t, system->size), .rate = NEW(arena, double, room)},
                {.arena = arena, .system = system},
                .spare = NEW(arena, double, 2 * room)};
}

void field_start(Field *field, const SystemCode *code, const bool *nonnegative) {
    for (size_t i = 0; (nonnegative || field->bounds.count > 0) && i < field->bounds.size; i++)
        bounds_enter(&field->bounds, i, nonnegative && nonnegative[i] ? BOUND_FREE : BOUND_NONE);
    field->surfaces.code = code;
    field->surfaces.list.count = 0;
}

// A step must be able to pass through zero for the crossing to be found, but -sqrt(h) has no value
// below it. The value at zero then stands in.
static void evaluate_branch(void *context, double t) {
    const Field *field = context;
    System *system = field->system;
    system->evaluate(system->context, t);
    if (field->bounds.count == 0 || all_finite(system->f, system->size))
        return;
    const double *y = memcpy(field->spare, system->y, system->size * sizeof *y);
    if (bounds_lift(&field->bounds, system->y))
        system->evaluate(system->context, t);
    memcpy(system->y, y, system->size * sizeof *y);
}

static Side other_side(const Surface *surface) {
    return surface->side == SIDE_ABOVE ? SIDE_BELOW : SIDE_ABOVE;
}

// Leaves in the system's f the rates with each surface on its side, or below if it slides.
static void find_jumps(Field *field, double t) {
    Surfaces *s = &field->surfaces;
    System *system = field->system;
    const size_t n = system->size;
    colouring_update(s);
    surfaces_take_side(s, SIDE_BELOW);
    evaluate_branch(field, t);
    const double *base = memcpy(field->spare + n, system->f, n * sizeof *base);
    for (size_t colour = 0; colour < s->colours; colour++) {
        FOR_EACH_SURFACE(surface, s)
            if (surface->colour == colour)
                surface_take_side(s, surface, other_side(surface));
        evaluate_branch(field, t);
        FOR_EACH_SURFACE(surface, s) {
            if (surface->colour != colour)
                continue;
            const Reach reach = surface->reach;
            for (const uint32_t *i = reach.items; i < reach.items + reach.count; i++)
                surface_jump(s, surface)[*i] =
                    (int)other_side(surface) * (system->f[*i] - base[*i]);
            surface_take_side(s, surface, (Side)-other_side(surface));
        }
    }
    surfaces_take_side(s, SIDE_SLIDING);
    memcpy(system->f, base, n * sizeof *base);
}

// A state that slides along zero cannot move g, so it is left out.
static void find_normals(Field *field, double t) {
    Surfaces *s = &field->surfaces;
    FOR_EACH_SURFACE(surface, s)
        surfaces_find_normal(s, &surface->normal, surface->members.items->index, t);
    if (field->system->pattern.algebraic)
        reduction_apply(&field->reduction, s, &field->bounds, t);
    FOR_EACH_SURFACE(surface, s)
        for (size_t e = 0; field->bounds.sliding > 0 && e < surface->normal.entries.count; e++)
            if (field->bounds.state[surface->normal.entries.items[e].state] == BOUND_SLIDING)
                surface->normal.entries.items[e].value = 0;
}

// A surface that does not slide has a row of the identity, which leaves its weight as it is.
static void find_coupling(Surfaces *s) {
    const size_t count = s->list.count;
    s->is_diagonal = s->colours == 1;
    FOR_EACH_SURFACE(surface, s) {
        surface->pull = -normal_dot(&surface->normal, surface_jump(s, surface));
        surface->is_redundant = false;
        for (size_t e = 0; e < surface->normal.entries.count; e++) {
            const Surface *owner = s->owner[surface->normal.entries.items[e].state];
            s->is_diagonal &= !owner || owner == surface;
        }
    }
    if (s->is_diagonal)
        return;
    RESERVE(s->arena, s->coupling, count * count);
    double *entry = s->coupling.items;
    FOR_EACH_SURFACE(row, s)
        FOR_EACH_SURFACE(column, s)
            *entry++ = row->side == SIDE_SLIDING ? normal_dot(&row->normal, surface_jump(s, column))
                                                 : row == column;
    small_lu_factor(count, s->coupling.items);
    for (size_t j = 0; j < count; j++)
        s->list.items[j].is_redundant =
            s->coupling.items[j * count + j] == 0 && s->list.items[j].pull != 0;
}

static void slide_along_surfaces(Field *field, double t) {
    Surfaces *s = &field->surfaces;
    find_jumps(field, t);
    find_normals(field, t);
    find_coupling(s);
    FOR_EACH_SURFACE(surface, s)
        surface->offset = surface->normal.drift;
    surfaces_make_tangent(s, field->system->f);
    FOR_EACH_SURFACE(surface, s) {
        surface->weight = surface->side == SIDE_ABOVE ? 1 : surface->multiple;
        surface->speed = normal_dot(&surface->normal, field->system->f) + surface->normal.drift;
    }
}

void field_evaluate_in_full(Field *field, double t) {
    System *system = field->system;
    if (field->surfaces.list.count > 0)
        slide_along_surfaces(field, t);
    else
        evaluate_branch(field, t);
    memcpy(field->bounds.rate, system->f, system->size * sizeof(double));
    bounds_mask(&field->bounds, system->f);
}

bool field_is_unique(Field *field, double t, const double *y, bool after_step) {
    Surfaces *s = &field->surfaces;
    const System *system = field->system;
    const size_t count = s->list.count;
    if (count < 2)
        return true;
    field_evaluate_at(field, t, y);
    if (s->is_diagonal || !all_finite(system->f, system->size))
        return true; // a step will report the NaN
    for (size_t j = 0; j < count; j++) {
        const Surface *surface = &s->list.items[j];
        if (surface->is_redundant ? after_step && !surface_is_moving(surface)
                                  : s->coupling.items[j * count + j] * surface->pull > 0)
            return false;
    }
    if (s->colours > 1)
        surfaces_mix(s, evaluate_branch, field, t, system->f, system->size);
    return all_finite(system->f, system->size);
}

static void read_jacobian(void *context, double t) {
    Field *field = context;
    evaluate_branch(field, t);
    field->system->differentiate(field->system->context, t);
}

// Of each normal and drift along the flow, as the first part of the slopes of the speeds. It is a
// central difference, since the graph has no second derivatives, and is exactly 0 on a plane.
static void find_turning(Field *field, double t, double reach) {
    const System *system = field->system;
    const Surfaces *s = &field->surfaces;
    const size_t n = system->size, size = s->list.count * (n + 1);
    RESERVE(s->arena, field->speed_slopes, size + n);
    double *slopes = memset(field->speed_slopes.items, 0, size * sizeof *slopes);
    const double *y = memcpy(slopes + size, system->y, n * sizeof *y),
                 *f = memcpy(field->spare + n, system->f, n * sizeof *f);
    for (int side = -1; reach != 0 && side <= 1; side += 2) {
        for (size_t i = 0; i < n; i++)
            system->y[i] = y[i] + (row_is_algebraic(&system->pattern, i) ? 0 : side * reach * f[i]);
        find_normals(field, t + side * reach);
        FOR_EACH_SURFACE(surface, s) {
            double *row = field_speed_slopes(field, surface);
            const Normal *normal = &surface->normal;
            for (size_t e = 0; e < normal->entries.count; e++)
                row[normal->entries.items[e].state] +=
                    side * normal->entries.items[e].value / (2 * reach);
            row[n] += side * normal->drift / (2 * reach);
        }
    }
    for (size_t i = 0; i < size; i++)
        slopes[i] = isfinite(slopes[i]) ? slopes[i] : 0;
    memcpy(system->y, y, n * sizeof *y);
    find_normals(field, t);
}

// Each side's value needs that side's f first, so the field's own f is set aside meanwhile.
static void mix_keeping_f(Field *field, void (*read)(void *, double), double t, double *values,
                          size_t count) {
    const System *system = field->system;
    const double *f = memcpy(field->spare + system->size, system->f, system->size * sizeof *f);
    surfaces_mix(&field->surfaces, read, field, t, values, count);
    memcpy(system->f, f, system->size * sizeof *f);
}

void field_differentiate(Field *field, double t, double time_scale) {
    const System *system = field->system;
    if (field->surfaces.list.count > 0) {
        find_turning(field, t, TURNING_REACH * time_scale);
        mix_keeping_f(field, read_jacobian, t, system->jacobian, pattern_entries(&system->pattern));
    } else {
        system->differentiate(system->context, t);
    }
    for (size_t i = 0; field->bounds.sliding > 0 && i < system->size; i++)
        if (field->bounds.state[i] == BOUND_SLIDING)
            pattern_clear_row(&system->pattern, system->jacobian, i);
}

static void read_time_slope(void *context, double t) {
    Field *field = context;
    evaluate_branch(field, t);
    program_run(field->surfaces.code->time_slope, field->system->registers);
}

void field_find_time_slope(Field *field, double t) {
    Surfaces *s = &field->surfaces;
    const size_t n = field->system->size;
    double *slope = field->system->registers->values + s->code->time_slope->results;
    if (s->list.count > 0)
        mix_keeping_f(field, read_time_slope, t, slope, n);
    else
        program_run(s->code->time_slope, field->system->registers);
    // A slope with no finite value, as that of sqrt(t) at 0, is left to the error control.
    for (size_t i = 0; i < n; i++)
        slope[i] = isfinite(slope[i]) ? slope[i] : 0;
    FOR_EACH_SURFACE(surface, s)
        surface->offset = field_speed_slopes(field, surface)[n];
    if (s->list.count > 0)
        surfaces_make_tangent(s, slope);
    bounds_mask(&field->bounds, slope);
}

// Into the offsets. Returns whether there is any. One that is only rounding is left alone: to mend
// it would jolt the other states, perhaps back over a threshold that they have just crossed. But a
// state that is fixed at a constant is set once, and then stays.
static bool find_distances(Surfaces *s, double t) {
    bool is_off = false;
    FOR_EACH_SURFACE(surface, s) {
        const SurfaceMember *lead = surface->members.items;
        const Rounded g = surfaces_read_g(s, lead->index, t);
        const double distance = g.value - lead->root;
        const bool is_rounding = fabs(distance) < ROUNDINGS_OF_NOISE / 2.0 * g.error &&
                                 !(surface_fixes_state(surface) && surface->normal.drift == 0);
        surface->offset = surface->side == SIDE_SLIDING && !is_rounding ? distance : 0;
        is_off |= surface->offset != 0;
    }
    return is_off;
}

// It moves along the jumps, as an impulse of the switches' own forces would, and so keeps whatever
// both sides conserve.
bool field_project(Field *field, double t, double *y) {
    Surfaces *s = &field->surfaces;
    const System *system = field->system;
    if (s->list.count == 0)
        return false;
    memmove(system->y, y, system->size * sizeof *y);
    if (!find_distances(s, t))
        return false;
    field_evaluate(field, t);
    find_distances(s, t);
    double *move = memset(field->spare, 0, system->size * sizeof *move);
    surfaces_make_tangent(s, move);
    bounds_mask(&field->bounds, move);
    for (size_t i = 0; i < system->size; i++)
        y[i] += row_is_algebraic(&system->pattern, i) || !isfinite(move[i]) ? 0 : move[i];
    return true;
}
