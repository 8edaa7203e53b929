#include "solver/sliding/reduction.h"

#include <gsl/gsl_linalg.h>

static bool is_needed(const Surfaces *s) {
    const bool *algebraic = s->system->pattern.algebraic;
    bool needed = false;
    FOR_EACH_SURFACE(surface, s) {
        for (size_t e = 0; e < surface->normal.entries.count; e++)
            needed |= algebraic[surface->normal.entries.items[e].state];
        for (size_t i = 0; i < s->system->size; i++)
            needed |= algebraic[i] && surface_jump(s, surface)[i] != 0;
    }
    return needed;
}

static void make_room(Reduction *r, Arena *arena, const Pattern *pattern) {
    r->place = NEW(arena, size_t, pattern->size);
    for (size_t i = 0; i < pattern->size; i++)
        r->place[i] = pattern->algebraic[i] ? r->count++ : 0;
    r->pivots = NEW(arena, size_t, r->count);
    r->transpose = NEW(arena, double, (r->count * r->count));
    r->kept = NEW(arena, double, 2 * pattern->size + pattern_entries(pattern));
    double **const vectors[] = {&r->multipliers, &r->normal, &r->response};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = NEW(arena, double, pattern->size);
}

static void factor(const Reduction *r, const System *system) {
    const Pattern *pattern = &system->pattern;
    memset(r->transpose, 0, r->count * r->count * sizeof(double));
    for (size_t i = 0; i < pattern->size; i++)
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
            if (pattern->algebraic[i] && pattern->algebraic[pattern->column[e]])
                r->transpose[r->place[pattern->column[e]] * r->count + r->place[i]] =
                    system->jacobian[e];
    gsl_matrix_view matrix = gsl_matrix_view_array(r->transpose, r->count, r->count);
    gsl_linalg_LU_decomp(&matrix.matrix, &(gsl_permutation){r->count, r->pivots}, &(int){0});
}

// Sets the unknowns' elements of `to` to the multiples of the constraints whose gradients cancel
// the unknowns' elements of `row`.
static void find_multipliers(const Reduction *r, const Pattern *pattern, const double *row,
                             double *to) {
    for (size_t i = 0; i < pattern->size; i++)
        if (pattern->algebraic[i])
            r->multipliers[r->place[i]] = -row[i];
    gsl_matrix_view matrix = gsl_matrix_view_array(r->transpose, r->count, r->count);
    gsl_vector_view x = gsl_vector_view_array(r->multipliers, r->count);
    gsl_linalg_LU_svx(&matrix.matrix, &(gsl_permutation){r->count, r->pivots}, &x.vector);
    for (size_t i = 0; i < pattern->size; i++)
        if (pattern->algebraic[i])
            to[i] = r->multipliers[r->place[i]];
}

// Adds to `sum` the Jacobian's rows of one kind, each times its element of `weights`.
static void add_rows(const System *system, bool algebraic, const double *weights, double *sum) {
    const Pattern *pattern = &system->pattern;
    for (size_t i = 0; i < pattern->size; i++)
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
            if (pattern->algebraic[i] == algebraic && weights[i] != 0)
                sum[pattern->column[e]] += weights[i] * system->jacobian[e];
}

static void reduce(const Reduction *r, const Surfaces *s, Surface *surface, const Bounds *bounds) {
    const System *system = s->system;
    const Program *time_slope = s->code->time_slope;
    const size_t n = system->size;
    double *normal = memset(r->normal, 0, n * sizeof *normal),
           *response = memset(r->response, 0, n * sizeof *response);
    for (size_t e = 0; e < surface->normal.entries.count; e++)
        normal[surface->normal.entries.items[e].state] = surface->normal.entries.items[e].value;
    // Take z out of g, by adding constraints to it.
    find_multipliers(r, &system->pattern, normal, response);
    add_rows(system, true, response, normal);
    for (size_t i = 0; time_slope && i < n; i++)
        if (response[i] != 0)
            surface->normal.drift +=
                response[i] * system->registers->values[time_slope->results + i];
    // Then find how its speed answers to z, and so to the residuals.
    bounds_mask(bounds, normal);
    add_rows(system, false, normal, memset(response, 0, n * sizeof *response));
    find_multipliers(r, &system->pattern, response, normal);

    surface->normal.entries.count = 0;
    for (uint32_t i = 0; i < n; i++)
        if (normal[i] != 0)
            PUSH(s->arena, surface->normal.entries, (NormalEntry){i, normal[i]});
}

// Keeps the system's f, Jacobian and slopes in time, or restores them.
static void copy_results(const Reduction *r, const Surfaces *s, bool restores) {
    const System *system = s->system;
    const Program *slope = s->code->time_slope;
    double *const results[] = {system->f, system->jacobian,
                               system->registers->values + (slope ? slope->results : 0)};
    const size_t counts[] = {system->size, pattern_entries(&system->pattern),
                             slope ? system->size : 0};
    double *kept = r->kept;
    for (size_t j = 0; j < COUNT_OF(results); kept += counts[j++])
        memcpy(restores ? results[j] : kept, restores ? kept : results[j],
               counts[j] * sizeof *kept);
}

void reduction_apply(Reduction *r, Surfaces *s, const Bounds *bounds, double t) {
    const System *system = s->system;
    if (!is_needed(s))
        return;
    if (!r->place)
        make_room(r, s->arena, &system->pattern);
    copy_results(r, s, false);
    system->evaluate(system->context, t);
    system->differentiate(system->context, t);
    if (s->code->time_slope)
        program_run(s->code->time_slope, system->registers);
    factor(r, system);
    for (size_t j = 0; j < s->list.count; j++)
        reduce(r, s, &s->list.items[j], bounds);
    copy_results(r, s, true);
}
