// The dense solver: GSL's LU, with our own substitution, as GSL's call is slow for a small system.
#ifndef SOLVER_LINEAR_DENSE_H
#define SOLVER_LINEAR_DENSE_H

#include "solver/linear/plan.h"

typedef struct {
    Pattern pattern;
    // L and U, column by column. Each pivot is stored as its inverse, and its column of U is scaled
    // by that, so that no step of the back substitution waits for a division.
    double *factors;
    size_t *row_order;
    double *spare;
} Dense;

// `x` holds the right side in `row_order`, and then the solution.
HOT_INLINE void dense_substitute(size_t n, const double *restrict factors, double *restrict x) {
    UNROLLED
    for (size_t j = 0; j < n; j++)
        for (size_t i = j + 1; i < n; i++)
            x[i] -= factors[j * n + i] * x[j];
    UNROLLED
    for (size_t left = n; left > 0; left--) {
        const size_t j = left - 1;
        for (size_t i = 0; i < j; i++)
            x[i] -= factors[j * n + i] * x[j];
        x[j] *= factors[j * n + j];
    }
}

#endif
