#include "solver/sliding/field.h"

#include "base/small_lu.h"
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
    const Surface *first = s->list.items, *end = first + s->list.count;
    for (size_t colour = 0; colour < s->colours; colour++) {
        for (const Surface *surface = first; surface < end; surface++)
            if (surface->colour == colour)
                surface_take_side(s, surface, other_side(surface));
        evaluate_branch(field, t);
        for (const Surface *surface = first; surface < end; surface++) {
            if (surface->colour != colour)
                continue;
            double *jump = surfaces_jump(s, (size_t)(surface - first));
            const Reach reach = surface->reach;
            for (const uint32_t *i = reach.items; i < reach.items + reach.count; i++)
                jump[*i] = other_side(surface) * (system->f[*i] - base[*i]);
            surface_take_side(s, surface, (Side)-other_side(surface));
        }
    }
    surfaces_take_side(s, SIDE_SLIDING);
    memcpy(system->f, base, n * sizeof *base);
}

// A state that slides along zero cannot move g, so it is left out.
static void find_normals(Field *field, double t) {
    Surfaces *s = &field->surfaces;
    for (Surface *surface = s->list.items; surface < s->list.items + s->list.count; surface++)
        surfaces_find_normal(s, surface, surface->members.items->index, t);
    if (field->system->pattern.algebraic)
        reduction_apply(&field->reduction, s, &field->bounds, t);
    for (Surface *surface = s->list.items; surface < s->list.items + s->list.count; surface++)
        for (size_t e = 0; e < surface->normal.count; e++)
            if (field->bounds.state[surface->normal.items[e].state] == BOUND_SLIDING)
                surface->normal.items[e].value = 0;
}

// A surface that does not slide has a row of the identity, which leaves its weight as it is.
static void find_coupling(Surfaces *s) {
    const size_t count = s->list.count;
    s->is_diagonal = s->colours == 1;
    for (size_t i = 0; i < count; i++) {
        Surface *surface = &s->list.items[i];
        surface->pull = -surface_dot(surface, surfaces_jump(s, i));
        for (size_t e = 0; e < surface->normal.count; e++) {
            const Surface *owner = s->owner[surface->normal.items[e].state];
            s->is_diagonal &= !owner || owner == surface;
        }
    }
    if (s->is_diagonal)
        return;
    RESERVE(s->arena, s->coupling, count * count);
    for (size_t i = 0; i < count; i++) {
        const Surface *surface = &s->list.items[i];
        for (size_t j = 0; j < count; j++)
            s->coupling.items[i * count + j] =
                surface->side == SIDE_SLIDING ? surface_dot(surface, surfaces_jump(s, j)) : i == j;
    }
    small_lu_factor(count, s->coupling.items);
}

static void slide_along_surfaces(Field *field, double t) {
    Surfaces *s = &field->surfaces;
    double *f = field->system->f;
    find_jumps(field, t);
    find_normals(field, t);
    find_coupling(s);
    RESERVE(s->arena, s->weights, s->list.count);
    for (size_t j = 0; j < s->list.count; j++)
        s->weights.items[j] = s->list.items[j].drift;
    surfaces_make_tangent(s, f, s->weights.items);
    for (size_t j = 0; j < s->list.count; j++) {
        Surface *surface = &s->list.items[j];
        surface->weight = surface->side == SIDE_ABOVE ? 1 : s->weights.items[j];
        if (surface_fixes_state(surface))
            f[surface->normal.items->state] = -surface->drift / surface->normal.items->value + 0.0;
        surface->speed = surface_dot(surface, f) + surface->drift;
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

bool field_is_unique(Field *field, double t) {
    Surfaces *s = &field->surfaces;
    const System *system = field->system;
    const size_t count = s->list.count;
    field_evaluate(field, t);
    if (!all_finite(system->f, system->size))
        return true; // the step will say what is wrong
    if (s->is_diagonal)
        return true;
    for (size_t j = 0; j < count; j++)
        if (s->list.items[j].pull != 0 &&
            !(s->coupling.items[j * count + j] / s->list.items[j].pull < 0))
            return false;
    if (s->colours > 1)
        surfaces_mix(s, evaluate_branch, field, t, system->f, system->size);
    return all_finite(system->f, system->size);
}

static void read_jacobian(void *context, double t) {
    Field *field = context;
    evaluate_branch(field, t);
    field->system->differentiate(field->system->context, t);
}

// By a central difference, since the graph has no second derivatives. It is exactly 0 on a plane.
static void find_turning(Field *field, double t, double reach) {
    const System *system = field->system;
    const Surfaces *s = &field->surfaces;
    const size_t n = system->size, count = s->list.count;
    RESERVE(s->arena, field->turning, (count + 1) * (n + 1));
    memset(field->turning.items, 0, count * (n + 1) * sizeof(double));
    const double *y = memcpy(field_turning(field, count), system->y, n * sizeof *y),
                 *f = memcpy(field->spare + n, system->f, n * sizeof *f);
    for (int side = -1; reach != 0 && side <= 1; side += 2) {
        for (size_t i = 0; i < n; i++)
            system->y[i] = y[i] + (row_is_algebraic(&system->pattern, i) ? 0 : side * reach * f[i]);
        find_normals(field, t + side * reach);
        for (size_t j = 0; j < count; j++) {
            const Surface *surface = &s->list.items[j];
            double *turning = field_turning(field, j);
            for (const NormalEntry *entry = surface->normal.items;
                 entry < surface->normal.items + surface->normal.count; entry++)
                turning[entry->state] += side * entry->value / (2 * reach);
            turning[n] += side * surface->drift / (2 * reach);
        }
    }
    for (size_t i = 0; i < count * (n + 1); i++)
        field->turning.items[i] = isfinite(field->turning.items[i]) ? field->turning.items[i] : 0;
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
    const uint32_t *row_start = system->pattern.row_start;
    if (field->surfaces.list.count > 0) {
        find_turning(field, t, TURNING_REACH * time_scale);
        mix_keeping_f(field, read_jacobian, t, system->jacobian, row_start[system->size]);
    } else {
        system->differentiate(system->context, t);
    }
    for (size_t i = 0; field->bounds.sliding > 0 && i < system->size; i++)
        if (field->bounds.state[i] == BOUND_SLIDING)
            memset(system->jacobian + row_start[i], 0,
                   (row_start[i + 1] - row_start[i]) * sizeof(double));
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
    for (size_t j = 0; j < s->list.count; j++)
        s->weights.items[j] = field_turning(field, j)[n];
    surfaces_make_tangent(s, slope, s->weights.items);
    bounds_mask(&field->bounds, slope);
}

static double distance_from(Surfaces *s, const Surface *surface, double t) {
    const SurfaceMember *lead = surface->members.items;
    return surface->side == SIDE_SLIDING ? surfaces_read_g(s, lead->index, t).value - lead->root
                                         : 0;
}

// It moves along the jumps, as an impulse of the switches' own forces would, and so keeps whatever
// both sides conserve.
bool field_project(Field *field, double t, double *y) {
    Surfaces *s = &field->surfaces;
    const System *system = field->system;
    if (s->list.count == 0)
        return false;
    memmove(system->y, y, system->size * sizeof *y);
    bool is_off = false;
    for (size_t j = 0; j < s->list.count; j++)
        is_off |= distance_from(s, &s->list.items[j], t) != 0;
    if (!is_off)
        return false;

    field_evaluate(field, t);
    double *move = memset(field->spare, 0, system->size * sizeof *move);
    for (size_t j = 0; j < s->list.count; j++)
        s->weights.items[j] = distance_from(s, &s->list.items[j], t);
    surfaces_make_tangent(s, move, s->weights.items);
    bounds_mask(&field->bounds, move);
    for (const Surface *surface = s->list.items; surface < s->list.items + s->list.count; surface++)
        if (surface_fixes_state(surface))
            move[surface->normal.items->state] =
                -distance_from(s, surface, t) / surface->normal.items->value;
    for (size_t i = 0; i < system->size; i++)
        y[i] += row_is_algebraic(&system->pattern, i) || !isfinite(move[i]) ? 0 : move[i];
    return true;
}
