// The linear solver for a band matrix: GSL's LU on the reordered states, and our own substitution.
//
// GSL keeps column j in row j of its array: A(i, j) is at [j][lower + upper + i - j]. The first
// `lower` places of a row take the fill that pivoting brings.
#include "base/numeric.h"
#include "solver/linear/linear.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

typedef struct {
    const LinearPlan *plan;
    size_t width; // of a row of `band`
    double *band;
    unsigned *pivots;
    // The solve is limited by memory traffic. So a narrow band that needed no row swaps, as in
    // diffusion, is copied without its fill: by column, L to `below`, and U to `above`.
    bool packed;
    double *below, *above;
    uint32_t *state_at; // the inverse of the plan's `position`
    double *x;          // in band order, with `width` spare places at each end
} Banded;

static void *create(Arena *arena, const LinearPlan *plan) {
    const size_t n = plan->pattern.size, width = 2 * plan->lower + plan->upper + 1;
    Banded *banded = NEW(arena, Banded, 1);
    *banded = (Banded){.plan = plan,
                       .width = width,
                       .band = NEW(arena, double, n *width),
                       .pivots = NEW(arena, unsigned, n),
                       .x = NEW(arena, double, n + 2 * width) + width};
    banded->state_at = NEW(arena, uint32_t, n + width);
    for (uint32_t state = 0; state < n; state++)
        banded->state_at[plan->position[state]] = state;
    if (plan->lower == plan->upper && plan->lower >= 1 && plan->lower <= SMALL_SIZE) {
        banded->below = NEW(arena, double, n * plan->lower);
        banded->above = NEW(arena, double, n *(plan->upper + 1));
    }
    return banded;
}

static void assemble(Banded *banded, double gamma, const double *jacobian) {
    const LinearPlan *plan = banded->plan;
    const Pattern *pattern = &plan->pattern;
    double *diagonal = banded->band + plan->lower + plan->upper;
    memset(banded->band, 0, pattern->size * banded->width * sizeof(double));
    for (size_t row = 0; row < pattern->size; row++) {
        size_t i = plan->position[row];
        const RowWeights weights = row_weights(pattern, row, gamma);
        diagonal[i * banded->width] = weights.identity;
        for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++)
            diagonal[plan->position[pattern->column[e]] * (banded->width - 1) + i] -=
                weights.gamma * jacobian[e];
    }
}

static Rejection factor(void *solver, double gamma, const double *jacobian, size_t *state) {
    Banded *banded = solver;
    const LinearPlan *plan = banded->plan;
    const size_t n = plan->pattern.size, above = plan->lower + plan->upper;
    assemble(banded, gamma, jacobian);
    gsl_matrix matrix = {
        .size1 = n, .size2 = banded->width, .tda = banded->width, .data = banded->band};
    gsl_vector_uint pivots = {.size = n, .stride = 1, .data = banded->pivots};
    gsl_linalg_LU_band_decomp(n, plan->lower, plan->upper, &matrix, &pivots);

    // As in dense.c: test the pivots, invert them, and scale each column of U by that inverse.
    banded->packed = banded->below;
    for (size_t j = 0; j < n; j++) {
        double *column = banded->band + j * banded->width, inverse = 1 / column[above];
        if (!isfinite(column[above]) || !isfinite(inverse)) {
            *state = banded->state_at[j];
            return REJECT_SINGULAR;
        }
        column[above] = inverse;
        for (size_t i = 0; i < above; i++)
            column[i] *= inverse;
        banded->packed &= banded->pivots[j] == j;
        for (size_t i = 0; banded->packed && i <= plan->lower; i++) {
            banded->above[j * (plan->lower + 1) + i] = column[above - i];
            if (i > 0)
                banded->below[j * plan->lower + i - 1] = column[above + i];
        }
    }
    return REJECT_NONE;
}

// Near the ends the loops run into x's spare places. That is harmless, as the band is zero there.
static void substitute(const Banded *banded, double *right_side) {
    const size_t n = banded->plan->pattern.size, lower = banded->plan->lower,
                 above = lower + banded->plan->upper;
    double *restrict x = banded->x;
    for (size_t j = 0; j < n; j++)
        x[j] = right_side[banded->state_at[j]];
    for (size_t j = 0; j < n; j++) {
        const double *column = banded->band + j * banded->width + above,
                     pivot = x[banded->pivots[j]];
        x[banded->pivots[j]] = x[j];
        x[j] = pivot;
        for (size_t i = 1; i <= lower; i++)
            x[j + i] -= column[i] * pivot;
    }
    for (size_t j = n; j-- > 0;) {
        const double *column = banded->band + j * banded->width, value = x[j];
        double *first = x + j - above;
        for (size_t i = 0; i < above; i++)
            first[i] -= column[i] * value;
        right_side[banded->state_at[j]] = value * column[above];
    }
}

// The same for a packed band with `half` diagonals on each side. `window` keeps the entries of x
// that a column changes in processor registers.
HOT_INLINE void substitute_packed(size_t half, const Banded *banded, double *restrict right_side) {
    const size_t n = banded->plan->pattern.size;
    const uint32_t *state_at = banded->state_at;
    const double *below = banded->below, *above = banded->above;
    double *restrict x = banded->x, window[SMALL_SIZE + 1] = {0};
    for (size_t i = 0; i < half; i++)
        window[i] = right_side[state_at[i]];
    for (size_t j = 0; j < n; j++) {
        const double value = x[j] = window[0];
        window[half] = right_side[state_at[j + half]];
        for (size_t i = 1; i <= half; i++)
            window[i - 1] = window[i] - below[j * half + i - 1] * value;
    }
    for (size_t i = 0; i < half; i++)
        window[i] = *(x + n - 1 - i);
    for (size_t j = n; j-- > 0;) {
        const double value = window[0], *column = above + j * (half + 1);
        right_side[state_at[j]] = value * column[0];
        window[half] = *(x + j - half);
        for (size_t i = 1; i <= half; i++)
            window[i - 1] = window[i] - column[i] * value;
    }
}

static void solve(void *solver, double *x) {
    const Banded *banded = solver;
    if (!banded->packed)
        substitute(banded, x);
    else
        WITH_SIZE(banded->plan->lower, if (N <= SMALL_SIZE) substitute_packed(N, banded, x));
}

static size_t entries(const void *solver) {
    const Banded *banded = solver;
    return banded->width * banded->plan->pattern.size;
}

const LinearSolver banded_solver = {
    .create = create, .factor = factor, .solve = solve, .entries = entries};
