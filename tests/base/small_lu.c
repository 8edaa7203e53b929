#include "base/small_lu.h"
#include "support/support.h"

#include <gsl/gsl_linalg.h>

SUITE(small_lu);

enum { MOST = 9 };

// The diagonal dominates, so it needs no pivoting. About half of the rest is zero.
static void fill(size_t n, double *matrix) {
    for (size_t i = 0; i < n * n; i++)
        matrix[i] = random_below(2) ? random_between(-1, 1) : 0;
    for (size_t i = 0; i < n; i++)
        matrix[i * n + i] = (random_below(2) ? 1 : -1) * ((double)n + random_between(0, 1));
}

static void solve(size_t n, const double *matrix, const double *right, double *x) {
    double factors[MOST * MOST];
    small_lu_factor(n, memcpy(factors, matrix, n * n * sizeof *matrix));
    small_lu_solve(n, factors, memcpy(x, right, n * sizeof *x));
}

Test(small_lu, it_agrees_with_gsl_whatever_the_scales_of_the_rows) {
    for (size_t trial = 0; trial < 200; trial++) {
        const size_t n = 1 + trial % MOST;
        double matrix[MOST * MOST], scaled[MOST * MOST], wanted[MOST], right[MOST], x[MOST];
        fill(n, matrix);
        for (size_t i = 0; i < n; i++) {
            const double scale = pow(10, random_between(-30, 30));
            wanted[i] = random_between(-1, 1);
            right[i] = scale * wanted[i];
            for (size_t j = 0; j < n; j++)
                scaled[i * n + j] = scale * matrix[i * n + j];
        }
        solve(n, scaled, right, x);

        gsl_matrix_view a = gsl_matrix_view_array(matrix, n, n);
        gsl_vector_view b = gsl_vector_view_array(wanted, n);
        gsl_permutation pivots = {n, (size_t[MOST]){0}};
        gsl_linalg_LU_decomp(&a.matrix, &pivots, &(int){0});
        gsl_linalg_LU_svx(&a.matrix, &pivots, &b.vector);
        for (size_t i = 0; i < n; i++)
            EXPECT_NEAR(x[i], wanted[i], 1e-14);
    }
}

Test(small_lu, a_multiple_of_the_row_before_has_an_unknown_of_zero_and_the_rest_is_solved) {
    for (size_t trial = 0; trial < 200; trial++) {
        const size_t n = 2 + trial % (MOST - 1), copy = 1 + random_below(n - 1),
                     original = random_below(copy);
        const double multiple = random_between(0.1, 3);
        double matrix[MOST * MOST], wanted[MOST], right[MOST] = {0}, x[MOST];
        fill(n, matrix);
        // As when two surfaces hold the same motion: both the normal and the jump are repeated.
        for (size_t j = 0; j < n; j++)
            matrix[copy * n + j] = multiple * matrix[original * n + j];
        for (size_t i = 0; i < n; i++) {
            matrix[i * n + copy] = matrix[i * n + original] / 3;
            wanted[i] = i == copy ? 0 : random_between(-1, 1);
        }
        for (size_t i = 0; i < n * n; i++)
            right[i / n] += matrix[i] * wanted[i % n];
        solve(n, matrix, right, x);
        for (size_t i = 0; i < n; i++)
            EXPECT_NEAR(x[i], wanted[i], i == copy ? 0 : 1e-14);
    }
}

Test(small_lu, a_row_that_is_only_nearly_dependent_is_kept) {
    double x[2];
    solve(2, (double[]){1, 1, 1, 1 + 0x1p-24}, (double[]){5, 5 + 3 * 0x1p-24}, x);
    cr_expect(x[0] == 2 && x[1] == 3);
}
