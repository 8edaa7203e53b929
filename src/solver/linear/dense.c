#include "solver/linear/dense.h"

#include "solver/linear/linear.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

static void *create(Arena *arena, const LinearPlan *plan) {
    const size_t n = plan->pattern.size;
    Dense *dense = NEW(arena, Dense, 1);
    *dense = (Dense){plan->pattern, NEW(arena, double, n *n), NEW(arena, size_t, n),
                     NEW(arena, double, n)};
    return dense;
}

static Rejection factor(void *solver, double gamma, const double *jacobian, size_t *state) {
    Dense *dense = solver;
    const Pattern *pattern = &dense->pattern;
    const size_t n = pattern->size;
    double *a = memset(dense->factors, 0, n * n * sizeof *a);
    for (size_t i = 0; i < n; i++) {
        const RowWeights weights = row_weights(pattern, i, gamma);
        a[i * n + i] = weights.identity;
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
            a[i * n + pattern->column[e]] -= weights.gamma * jacobian[e];
    }

    gsl_matrix matrix = {.size1 = n, .size2 = n, .tda = n, .data = a};
    gsl_permutation rows = {.size = n, .data = dense->row_order};
    int sign;
    // The status cannot reveal a zero pivot: GSL 2.7 returns success, and 2.8 the pivot's number,
    // which looks like an error code. So the loop below tests the pivots itself.
    const int status = gsl_linalg_LU_decomp(&matrix, &rows, &sign);

    for (size_t j = 0; j < n; j++) {
        double pivot = a[j * n + j], inverse = 1 / pivot;
        if (!isfinite(pivot) || !isfinite(inverse)) {
            *state = j;
            return REJECT_SINGULAR;
        }
        a[j * n + j] = inverse;
        for (size_t i = 0; i < j; i++) {
            double upper = a[i * n + j];
            a[i * n + j] = a[j * n + i];
            a[j * n + i] = upper * inverse;
        }
    }
    return status == GSL_SUCCESS ? REJECT_NONE : REJECT_MEMORY;
}

static void solve(void *solver, double *x) {
    const Dense *dense = solver;
    const size_t n = dense->pattern.size;
    for (size_t i = 0; i < n; i++)
        dense->spare[i] = x[dense->row_order[i]];
    dense_substitute(n, dense->factors, dense->spare);
    memcpy(x, dense->spare, n * sizeof *x);
}

const LinearSolver dense_solver = {.create = create, .factor = factor, .solve = solve};
