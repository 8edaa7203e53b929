#include "base/small_lu.h"

#include "base/norm.h"

// What one subtraction leaves this much smaller is put down to rounding: in the factors, where it
// shows that a row is dependent, and in a solution.
#define DEPENDENT 1e-9
#define CANCELLED (16 * DBL_EPSILON)

static double difference(double a, double b, double negligible) {
    return fabs(a - b) < negligible * fabs(a) ? 0 : a - b;
}

void small_lu_factor(size_t n, double *matrix) {
    for (size_t k = 0; k < n; k++) {
        const double *pivot_row = matrix + k * n;
        for (size_t i = k + 1; i < n; i++) {
            double *row = matrix + i * n;
            if (row[k] == 0)
                continue;
            row[k] = pivot_row[k] == 0 ? 0 : row[k] / pivot_row[k];
            for (size_t j = k + 1; j < n; j++)
                row[j] = difference(row[j], row[k] * pivot_row[j], DEPENDENT);
        }
    }
}

void small_lu_solve(size_t n, const double *factors, double *x) {
    for (size_t i = 0; i < n; i++)
        x[i] = difference(x[i], dot(i, factors + i * n, x), CANCELLED);
    for (size_t i = n; i-- > 0;) {
        const double *row = factors + i * n;
        x[i] = row[i] == 0
                   ? 0
                   : difference(x[i], dot(n - i - 1, row + i + 1, x + i + 1), CANCELLED) / row[i];
    }
}
