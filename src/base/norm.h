// Norms and copies of vectors.
#ifndef BASE_NORM_H
#define BASE_NORM_H

#include "base/compiler.h"
#include "base/numeric.h"

// A call of memcpy would cost a small system more than the copy.
HOT_INLINE void copy_vector(size_t n, double *restrict to, const double *restrict from) {
    WITH_SIZE(n, for (size_t i = 0; i < N; i++) to[i] = from[i]);
}

static inline double dot(size_t n, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

// Four partial sums let a long sum vectorise, and still have one fixed order.
HOT_INLINE double weighted_squares(size_t n, const double *x, const double *weight) {
    double sum[4] = {0, 0, 0, 0}, rest = 0;
    size_t i = 0;
    for (; i + 4 <= n; i += 4)
        for (size_t j = 0; j < 4; j++)
            sum[j] += (x[i + j] * weight[i + j]) * (x[i + j] * weight[i + j]);
    for (; i < n; i++)
        rest += (x[i] * weight[i]) * (x[i] * weight[i]);
    return n < 4 ? rest : (sum[0] + sum[2]) + (sum[1] + sum[3]) + rest;
}

// The index of the largest |x * weight|, or of the first NaN. `weight` may be NULL.
static inline size_t dominant(size_t n, const double *x, const double *weight) {
    size_t worst = 0;
    double largest = -1;
    for (size_t i = 0; i < n; i++) {
        double size = fabs(weight ? x[i] * weight[i] : x[i]);
        if (isnan(size))
            return i;
        if (size > largest) {
            largest = size;
            worst = i;
        }
    }
    return worst;
}

static inline double euclidean_norm(size_t n, const double *x) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += x[i] * x[i];
    if (sum > DBL_MIN && sum < DBL_MAX)
        return sqrt(sum);
    double norm = 0; // the squares are out of range
    for (size_t i = 0; i < n; i++)
        norm = hypot(norm, x[i]);
    return norm;
}

#endif
