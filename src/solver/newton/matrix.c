// While the solution slides, the weights of the two sides depend on the state too. That adds to J a
// full matrix of low rank, D A, where the columns of D are the jumps. With the normals as the rows
// of L, keeping L f + drift at zero gives  A = -(L D)^-1 R,  where R = L J + dL/dt.
//
// So J keeps its pattern and its solver, and Woodbury's formula mends each solution x:
//
//     x - Z (L D + R Z)^-1 R x,      Z = (I - gamma J)^-1 gamma D
//
// For a block that is stuck, the row of J + D A is zero, but that formula gives it only to
// rounding. So such rows are cleared in both J and D. Often nothing is then left of D.
#include "solver/newton/matrix.h"

#include "base/norm.h"
#include "base/small_lu.h"

void newton_matrix_create(Arena *arena, NewtonMatrix *matrix, Workspace *w) {
    *matrix = (NewtonMatrix){.workspace = w,
                             .linear = {.arena = arena,
                                        .registers = w->system->registers,
                                        .operations = &w->work.library_operations}};
    differences_create(arena, &matrix->differences, w->system->size);
}

void newton_matrix_start(NewtonMatrix *matrix) {
    linear_start(&matrix->linear, matrix->workspace->settings->linear);
}

// Makes R, in the field's slopes of the speeds, and clears the rows of J.
static void find_border_rows(NewtonMatrix *matrix, const Field *field) {
    const Pattern *pattern = &field->system->pattern;
    const uint32_t *start = pattern->row_start;
    double *jacobian = field->system->jacobian;
    matrix->fixed.count = 0;
    FOR_EACH_SURFACE(surface, &field->surfaces) {
        double *row = field_speed_slopes(field, surface);
        const NormalEntry *entry = surface->normal.entries.items;
        if (surface_fixes_state(surface) && !row_is_algebraic(pattern, entry->state) &&
            dot(pattern->size, row, row) == 0)
            PUSH(matrix->linear.arena, matrix->fixed, entry->state);
        for (size_t k = 0; k < surface->normal.entries.count; k++)
            for (size_t e = start[entry[k].state]; e < start[entry[k].state + 1]; e++)
                row[pattern->column[e]] += entry[k].value * jacobian[e];
    }
    for (size_t k = 0; k < matrix->fixed.count; k++)
        pattern_clear_row(pattern, jacobian, matrix->fixed.items[k]);
}

void newton_matrix_differentiate(NewtonMatrix *matrix, double t, double gamma) {
    Workspace *w = matrix->workspace;
    w->work.jacobians++;
    field_differentiate(&w->field, t, gamma);
    if (!all_finite(w->system->jacobian, pattern_entries(&w->system->pattern)))
        w->work.rhs_evals += differences_repair(&matrix->differences, &w->field, t, gamma, w->atol);
    if (w->field.surfaces.list.count > 0)
        find_border_rows(matrix, &w->field);
}

// Makes Z. Returns whether there is anything in it.
static bool find_border_columns(NewtonMatrix *matrix, const Field *field, double gamma) {
    const Surfaces *s = &field->surfaces;
    const size_t n = s->system->size;
    bool any = false;
    RESERVE(s->arena, matrix->columns, s->list.count * n);
    for (size_t j = 0; j < s->list.count; j++) {
        const double *jump = surface_jump(s, &s->list.items[j]);
        double *column = matrix->columns.items + j * n;
        for (size_t i = 0; i < n; i++)
            column[i] = row_weights(&s->system->pattern, i, gamma).gamma * jump[i];
        for (size_t k = 0; k < matrix->fixed.count; k++)
            column[matrix->fixed.items[k]] = 0;
        bounds_mask(&field->bounds, column);
        if (dot(n, column, column) != 0) {
            linear_solve(&matrix->linear, column);
            any = true;
        }
    }
    return any;
}

static void factor_capacitance(NewtonMatrix *matrix, const Field *field) {
    const Surfaces *s = &field->surfaces;
    const size_t n = s->system->size, count = s->list.count;
    RESERVE(s->arena, matrix->capacitance, count * count);
    RESERVE(s->arena, matrix->weights, count);
    double *entry = matrix->capacitance.items;
    FOR_EACH_SURFACE(row, s)
        for (size_t j = 0; j < count; j++)
            *entry++ = normal_dot(&row->normal, surface_jump(s, &s->list.items[j])) +
                       dot(n, field_speed_slopes(field, row), matrix->columns.items + j * n);
    small_lu_factor(count, matrix->capacitance.items);
}

bool newton_matrix_factor(NewtonMatrix *matrix, double t, double gamma) {
    Workspace *w = matrix->workspace;
    size_t state = 0;
    w->work.factorizations++;
    const Rejection rejection = linear_factor(&matrix->linear, gamma, w->system->jacobian, &state);
    w->work.linear_solver = linear_names[matrix->linear.kind];
    if (rejection)
        return workspace_reject(w, t, rejection, state);
    matrix->has_border =
        w->field.surfaces.list.count > 0 && find_border_columns(matrix, &w->field, gamma);
    if (matrix->has_border)
        factor_capacitance(matrix, &w->field);
    return true;
}

static NEVER_INLINE void mend_solution(NewtonMatrix *matrix, double *x) {
    const Field *field = &matrix->workspace->field;
    const size_t n = field->system->size, count = field->surfaces.list.count;
    double *weights = matrix->weights.items;
    for (size_t j = 0; j < count; j++)
        weights[j] = dot(n, field_speed_slopes(field, &field->surfaces.list.items[j]), x);
    small_lu_solve(count, matrix->capacitance.items, weights);
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < n; i++)
            x[i] -= weights[j] * matrix->columns.items[j * n + i];
}

void newton_matrix_solve(NewtonMatrix *matrix, double *x) {
    linear_solve(&matrix->linear, x);
    if (matrix->has_border)
        mend_solution(matrix, x);
}
