#include "base/small_lu.h"

#include <math.h>

// An entry that one subtraction leaves this much smaller is put down to rounding.
#define CANCELLED 1e-9

void small_lu_factor(size_t n, double *matrix) {
    for (size_t k = 0; k < n; k++) {
        const double *pivot_row = matrix + k * n;
        for (size_t i = k + 1; i < n; i++) {
            double *row = matrix + i * n;
            if (row[k] == 0)
                continue;
            row[k] = pivot_row[k] == 0 ? 0 : row[k] / pivot_row[k];
            for (size_t j = k + 1; j < n; j++) {
                const double rest = row[j] - row[k] * pivot_row[j];
                row[j] = fabs(rest) < CANCELLED * fabs(row[j]) ? 0 : rest;
            }
        }
    }
}

void small_lu_solve(size_t n, const double *factors, double *x) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++)
            x[i] -= factors[i * n + j] * x[j];
    for (size_t i = n; i-- > 0;) {
        for (size_t j = i + 1; j < n; j++)
            x[i] -= factors[i * n + j] * x[j];
        x[i] = factors[i * n + i] == 0 ? 0 : x[i] / factors[i * n + i];
    }
}
