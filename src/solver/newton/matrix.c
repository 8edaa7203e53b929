// While the solution slides, the weights of the two sides depend on the state too. That adds to J a
// full matrix of low rank, D A, where the columns of D are the jumps. With the normals as the rows
// of L, keeping L f + drift at zero gives  A = -(L D)^-1 R,  where R = L J + dL/dt.
//
// So J keeps its pattern and its solver, and Woodbury's formula mends each solution x:
//
//     x - Z (L D + R Z)^-1 R x,      Z = (I - gamma J)^-1 gamma D
#include "solver/newton/matrix.h"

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

void newton_matrix_differentiate(NewtonMatrix *matrix, double t, double gamma) {
    Workspace *w = matrix->workspace;
    w->work.jacobians++;
    field_differentiate(&w->field, t, gamma);
    if (!all_finite(w->system->jacobian, pattern_entries(&w->system->pattern)))
        w->work.rhs_evals += differences_repair(&matrix->differences, &w->field, t, gamma, w->atol);
}

static double dot(size_t n, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

// Row j of R, and column j of Z.
static void find_border(NewtonMatrix *matrix, size_t j, double gamma) {
    const Field *field = &matrix->workspace->field;
    const Pattern *pattern = &field->system->pattern;
    const Surface *surface = &field->surfaces.list.items[j];
    const size_t n = pattern->size;
    double *row = memcpy(matrix->rows.items + j * n, field_turning(field, j), n * sizeof *row),
           *column = matrix->columns.items + j * n;
    if (surface_fixes_state(surface) && dot(n, row, row) == 0)
        PUSH(matrix->linear.arena, matrix->fixed, *surface->normal.items);
    for (const NormalEntry *entry = surface->normal.items;
         entry < surface->normal.items + surface->normal.count; entry++)
        for (size_t e = pattern->row_start[entry->state]; e < pattern->row_start[entry->state + 1];
             e++)
            row[pattern->column[e]] += entry->value * field->system->jacobian[e];
    for (size_t i = 0; i < n; i++)
        column[i] = row_weights(pattern, i, gamma).gamma * surfaces_jump(&field->surfaces, j)[i];
    bounds_mask(&field->bounds, column);
    linear_solve(&matrix->linear, column);
}

static void factor_border(NewtonMatrix *matrix, double gamma) {
    const Surfaces *s = &matrix->workspace->field.surfaces;
    const size_t n = s->system->size, count = matrix->surfaces;
    RESERVE(s->arena, matrix->rows, count * n);
    RESERVE(s->arena, matrix->columns, count * n);
    RESERVE(s->arena, matrix->capacitance, count * count);
    RESERVE(s->arena, matrix->weights, count);
    matrix->fixed.count = 0;
    for (size_t j = 0; j < count; j++)
        find_border(matrix, j, gamma);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            matrix->capacitance.items[i * count + j] =
                surface_dot(&s->list.items[i], surfaces_jump(s, j)) +
                dot(n, matrix->rows.items + i * n, matrix->columns.items + j * n);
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
    if ((matrix->surfaces = w->field.surfaces.list.count) > 0)
        factor_border(matrix, gamma);
    return true;
}

static NEVER_INLINE void solve_with_border(NewtonMatrix *matrix, double *x) {
    const size_t n = matrix->workspace->system->size;
    NormalEntry *const fixed = matrix->fixed.items;
    for (size_t j = 0; j < matrix->fixed.count; j++)
        fixed[j].value = x[fixed[j].state];
    linear_solve(&matrix->linear, x);
    for (size_t j = 0; j < matrix->surfaces; j++)
        matrix->weights.items[j] = dot(n, matrix->rows.items + j * n, x);
    small_lu_solve(matrix->surfaces, matrix->capacitance.items, matrix->weights.items);
    for (size_t j = 0; j < matrix->surfaces; j++)
        for (size_t i = 0; i < n; i++)
            x[i] -= matrix->weights.items[j] * matrix->columns.items[j * n + i];
    // Their rows are those of the identity, which the formula gives only to rounding.
    for (size_t j = 0; j < matrix->fixed.count; j++)
        x[fixed[j].state] = fixed[j].value;
}

void newton_matrix_solve(NewtonMatrix *matrix, double *x) {
    if (matrix->surfaces > 0)
        solve_with_border(matrix, x);
    else
        linear_solve(&matrix->linear, x);
}
