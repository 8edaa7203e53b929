#include "solver/linear/linear.h"
#include "support/support.h"

#include <gsl/gsl_linalg.h>

SUITE(linear);

typedef struct {
    Pattern pattern;
    double *jacobian, *matrix; // the second is I - J in full
} Sample;

static Sample random_band(size_t n, size_t lower, size_t upper, double size) {
    uint32_t *row_start = NEW(arena, uint32_t, n + 1), *column = NEW(arena, uint32_t, n * n),
             count = 0;
    Sample sample = {{n, row_start, column}, NEW(arena, double, n *n), NEW(arena, double, n *n)};
    for (size_t i = 0; i < n; i++) {
        sample.matrix[i * n + i] = 1;
        for (size_t j = i > lower ? i - lower : 0; j <= i + upper && j < n; j++) {
            if (random_below(8) == 0)
                continue;
            column[count] = (uint32_t)j;
            sample.matrix[i * n + j] -= sample.jacobian[count++] = random_between(-size, size);
        }
        row_start[i + 1] = count;
    }
    return sample;
}

static Linear start(const Sample *sample, LinearKind kind) {
    Linear linear = {.arena = arena};
    linear_start(&linear, linear_plan(arena, NOWHERE, &sample->pattern, kind));
    return linear;
}

Test(linear, every_solver_agrees_with_gsls_own_solve) {
    for (int trial = 0; trial < 600; trial++) {
        // Small entries need no pivoting, and so take the packed band.
        const size_t n = 1 + random_below(30), lower = random_below(10);
        const Sample sample =
            random_band(n, lower, trial % 2 ? lower : random_below(10), trial % 3 ? 0.04 : 1);
        double *right = NEW(arena, double, n), *wanted = NEW(arena, double, n);
        for (size_t i = 0; i < n; i++)
            wanted[i] = right[i] = random_between(-1, 1);
        gsl_matrix_view matrix = gsl_matrix_view_array(sample.matrix, n, n);
        gsl_vector_view vector = gsl_vector_view_array(wanted, n);
        gsl_permutation rows = {n, NEW(arena, size_t, n)};
        gsl_linalg_LU_decomp(&matrix.matrix, &rows, &(int){0});
        gsl_linalg_LU_svx(&matrix.matrix, &rows, &vector.vector);
        const double size = gsl_blas_dnrm2(&vector.vector);

        for (LinearKind kind = LINEAR_DENSE; kind < LINEAR_UNROLLED; kind++) {
            Linear linear = start(&sample, kind);
            double *x = arena_copy(arena, right, n, sizeof *x);
            // The second factorisation reuses what it can of the first.
            cr_assert(!linear_factor(&linear, 0.5, sample.jacobian, &(size_t){0}) &&
                      !linear_factor(&linear, 1, sample.jacobian, &(size_t){0}));
            linear_solve(&linear, x);
            for (size_t i = 0; i < n; i++)
                if (!(fabs(x[i] - wanted[i]) <= 1e-11 * (1 + size * size)))
                    cr_assert_fail("%s, trial %d", linear_names[kind], trial);
        }
    }
}

Test(linear, singular_and_nan_matrices_are_noticed) {
    const Sample sample = {{3, (uint32_t[]){0, 1, 2, 3}, (uint32_t[]){0, 1, 2}}, NULL, NULL};
    for (LinearKind kind = LINEAR_DENSE; kind < LINEAR_UNROLLED; kind++) {
        Linear linear = start(&sample, kind);
        size_t state = 0;
        cr_expect_eq(linear_factor(&linear, 1, (double[]){2, 1, 3}, &state), TROUBLE_SINGULAR);
        cr_expect_eq(state, 1);
        cr_expect_eq(linear_factor(&linear, 1, (double[]){2, NAN, 3}, &state), TROUBLE_SINGULAR,
                     "%s", linear_names[kind]);
    }
}

Test(linear, the_choice_follows_the_pattern) {
    static const char *const table[][2] = {
        {"u[i]' = -u[i] for i = 1..5", "dense"},
        {"u[i]' = sum(u[j] for j = 1..50) for i = 1..50", "dense"},
        {"u[i]' = u[mod(i, 200) + 1] - u[mod(i - 2, 200) + 1] for i = 1..200", "banded"},
        {"u[i]' = v[i] - u[max(i - 1, 1)] for i = 1..200; v[i]' = u[i] for i = 1..200", "banded"},
        {"u[i]' = u[1] - u[i] for i = 1..200", "sparse"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++)
        cr_expect_str_eq(
            linear_names[linear_plan_kind(
                runner_of(FORMAT("equations = `%s`; initial = { * = 1; }; t_end = 1; step = 1;",
                                 table[i][0]))
                    ->setup.settings.linear)],
            table[i][1], "%s", table[i][0]);
}

Test(linear, the_three_solvers_agree_under_every_method) {
    static const char *const settings[] = {"rtol = 1e-10; atol = 1e-12;",
                                           "step = 0.1; method = `be`;", "step = 0.1;",
                                           "step = 0.1; method = `bdf2`;", "tol = 0.01;"};
    for (size_t s = 0; s < COUNT_OF(settings); s++) {
        const double *first = NULL;
        for (LinearKind kind = LINEAR_DENSE; kind < LINEAR_KIND_COUNT; kind++) {
            const double *y = integrate(runner_of(FORMAT(
                "problem = `brusselator`; parameters = { N = 20; }; linear_solver = `%s`; %s",
                linear_names[kind], settings[s])));
            first = first ? first : y;
            for (size_t i = 0; i < 40; i++)
                EXPECT_NEAR(y[i], first[i], 1e-8);
        }
    }
}
