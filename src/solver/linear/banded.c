// GSL's band LU on the reordered matrix, with the substitution inline.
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
    bool pivoted; // whether any rows were swapped
    double *x;    // in band order, with `width` spare places at each end
} Banded;

static void *create(Arena *arena, const LinearPlan *plan) {
    const size_t n = plan->pattern.size, width = 2 * plan->lower + plan->upper + 1;
    Banded *banded = NEW(arena, Banded, 1);
    *banded = (Banded){.plan = plan,
                       .width = width,
                       .band = NEW(arena, double, n *width),
                       .pivots = NEW(arena, unsigned, n),
                       .x = NEW(arena, double, n + 2 * width) + width};
    return banded;
}

static void assemble(Banded *banded, double gamma, const double *jacobian) {
    const LinearPlan *plan = banded->plan;
    const Pattern *pattern = &plan->pattern;
    double *diagonal = banded->band + plan->lower + plan->upper;
    memset(banded->band, 0, pattern->size * banded->width * sizeof(double));
    for (size_t row = 0; row < pattern->size; row++) {
        size_t i = plan->position[row];
        diagonal[i * banded->width] = 1;
        for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++)
            diagonal[plan->position[pattern->column[e]] * (banded->width - 1) + i] -=
                gamma * jacobian[e];
    }
}

static Trouble factor(void *solver, double gamma, const double *jacobian, size_t *state) {
    Banded *banded = solver;
    const LinearPlan *plan = banded->plan;
    const size_t n = plan->pattern.size, above = plan->lower + plan->upper;
    assemble(banded, gamma, jacobian);
    gsl_matrix matrix = {
        .size1 = n, .size2 = banded->width, .tda = banded->width, .data = banded->band};
    gsl_vector_uint pivots = {.size = n, .stride = 1, .data = banded->pivots};
    if (gsl_linalg_LU_band_decomp(n, plan->lower, plan->upper, &matrix, &pivots) != GSL_SUCCESS)
        return TROUBLE_SINGULAR;

    // As in the dense solver, each pivot is inverted and its column of U scaled.
    banded->pivoted = false;
    for (size_t j = 0; j < n; j++) {
        double *column = banded->band + j * banded->width, inverse = 1 / column[above];
        if (!isfinite(column[above]) || !isfinite(inverse)) { // GSL reports success on these
            for (*state = 0; plan->position[*state] != j;)
                ++*state;
            return TROUBLE_SINGULAR;
        }
        column[above] = inverse;
        for (size_t i = 0; i < above; i++)
            column[i] *= inverse;
        banded->pivoted |= banded->pivots[j] != j;
    }
    return TROUBLE_NONE;
}

// The band's corners are zero, so the loops may run past the ends of x.
static void substitute(const Banded *banded) {
    const size_t n = banded->plan->pattern.size, lower = banded->plan->lower,
                 above = lower + banded->plan->upper;
    double *restrict x = banded->x;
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
        for (size_t i = banded->pivoted ? 0 : lower; i < above; i++)
            first[i] -= column[i] * value;
        x[j] = value * column[above];
    }
}

// The same for a narrow band without swaps, as diffusion gives: the part of x that is being
// changed slides along in registers, and no step waits for memory.
HOT_INLINE void substitute_narrow(size_t half, const Banded *banded) {
    const size_t n = banded->plan->pattern.size, width = 3 * half + 1;
    const double *diagonal = banded->band + 2 * half;
    double *restrict x = banded->x, window[SMALL_SIZE + 1];
    for (size_t i = 0; i < half; i++)
        window[i] = x[i];
    for (size_t j = 0; j < n; j++) {
        const double value = x[j] = window[0];
        window[half] = x[j + half];
        for (size_t i = 1; i <= half; i++)
            window[i - 1] = window[i] - diagonal[j * width + i] * value;
    }
    for (size_t i = 0; i < half; i++)
        window[i] = *(x + n - 1 - i);
    for (size_t j = n; j-- > 0;) {
        const double value = window[0];
        x[j] = value * diagonal[j * width];
        window[half] = *(x + j - half);
        for (size_t i = 1; i <= half; i++)
            window[i - 1] = window[i] - *(diagonal + j * width - i) * value;
    }
}

static void solve(void *solver, double *x) {
    const Banded *banded = solver;
    const LinearPlan *plan = banded->plan;
    const size_t n = plan->pattern.size;
    for (size_t i = 0; i < n; i++)
        banded->x[plan->position[i]] = x[i];
    if (banded->pivoted || plan->lower != plan->upper || plan->lower > SMALL_SIZE ||
        plan->lower == 0)
        substitute(banded);
    else
        WITH_SIZE(plan->lower, substitute_narrow(N, banded));
    for (size_t i = 0; i < n; i++)
        x[i] = banded->x[plan->position[i]];
}

const LinearSolver banded_solver = {.create = create, .factor = factor, .solve = solve};
