// The sparse solver, KLU. The pattern is analysed once, and pivots are reused while they are safe.
//
// KLU takes columns and is given our rows, so it factorises the transpose. Hence klu_tsolve.
#include "base/numeric.h"
#include "solver/linear/linear.h"

#include <klu.h>

// Pivots are chosen anew once the factors grow this many times more than when they were chosen.
#define GROWTH_ALLOWED 1e3

typedef struct {
    Pattern pattern;
    int *row_start, *column; // the pattern with its diagonal filled in
    double *values;
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    double fresh_rgrowth;
} Sparse;

static void reset(void *solver) {
    Sparse *sparse = solver;
    klu_free_numeric(&sparse->numeric, &sparse->common);
}

static void destroy(void *solver) {
    Sparse *sparse = solver;
    reset(sparse);
    klu_free_symbolic(&sparse->symbolic, &sparse->common);
}

// Each row starts with its diagonal; KLU does not need them sorted.
static void *create(Arena *arena, const LinearPlan *plan) {
    const Pattern *pattern = &plan->pattern;
    const size_t n = pattern->size, most = pattern_entries(pattern) + n;
    Sparse *sparse = NEW(arena, Sparse, 1);
    *sparse = (Sparse){.pattern = *pattern,
                       .row_start = NEW(arena, int, n + 1),
                       .column = NEW(arena, int, most),
                       .values = NEW(arena, double, most)};
    int count = 0;
    for (size_t row = 0; row < n; row++) {
        sparse->column[count++] = (int)row;
        for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++)
            if (pattern->column[e] != row)
                sparse->column[count++] = (int)pattern->column[e];
        sparse->row_start[row + 1] = count;
    }
    klu_defaults(&sparse->common);
    arena_defer(arena, destroy, sparse);
    sparse->symbolic = klu_analyze((int)n, sparse->row_start, sparse->column, &sparse->common);
    if (!sparse->symbolic)
        fail_system(arena, "out of memory for the sparse matrix of %zu states", n);
    return sparse;
}

static void assemble(Sparse *sparse, double gamma, const double *jacobian) {
    const Pattern *pattern = &sparse->pattern;
    for (size_t row = 0; row < pattern->size; row++) {
        double *diagonal = sparse->values + sparse->row_start[row], *next = diagonal + 1;
        const RowWeights weights = row_weights(pattern, row, gamma);
        *diagonal = weights.identity;
        for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++) {
            if (pattern->column[e] == row)
                *diagonal -= weights.gamma * jacobian[e];
            else
                *next++ = -weights.gamma * jacobian[e];
        }
    }
}

// The reciprocal of the pivots' growth; 0 if they are unusable.
static double rgrowth(Sparse *s) {
    bool known =
        klu_rcond(s->symbolic, s->numeric, &s->common) && s->common.rcond > 0 &&
        klu_rgrowth(s->row_start, s->column, s->values, s->symbolic, s->numeric, &s->common);
    return known ? s->common.rgrowth : 0;
}

static Rejection factor(void *solver, double gamma, const double *jacobian, size_t *state) {
    Sparse *s = solver;
    assemble(s, gamma, jacobian);
    if (s->numeric &&
        klu_refactor(s->row_start, s->column, s->values, s->symbolic, s->numeric, &s->common) &&
        rgrowth(s) * GROWTH_ALLOWED > s->fresh_rgrowth)
        return REJECT_NONE;

    reset(s);
    s->numeric = klu_factor(s->row_start, s->column, s->values, s->symbolic, &s->common);
    if (!s->numeric && s->common.status != KLU_SINGULAR)
        return REJECT_MEMORY;
    *state = s->numeric ? 0 : size_min((size_t)s->common.singular_col, s->pattern.size - 1);
    s->fresh_rgrowth = s->numeric ? rgrowth(s) : 0;
    return s->fresh_rgrowth > 0 ? REJECT_NONE : REJECT_SINGULAR;
}

static void solve(void *solver, double *x) {
    Sparse *s = solver;
    klu_tsolve(s->symbolic, s->numeric, (int)s->pattern.size, 1, x, &s->common);
}

static size_t entries(const void *solver) {
    const klu_numeric *factors = ((const Sparse *)solver)->numeric;
    return factors ? (size_t)factors->lnz + (size_t)factors->unz : 0;
}

const LinearSolver sparse_solver = {
    .create = create, .reset = reset, .factor = factor, .solve = solve, .entries = entries};
