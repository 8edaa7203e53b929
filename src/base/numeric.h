// Small arithmetic shared by every layer.
#ifndef BASE_NUMERIC_H
#define BASE_NUMERIC_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define PI 3.14159265358979323846

// Unlike fmax and fmin, these compile to one instruction. They return `b` if either is NaN.
static inline double larger(double a, double b) {
    return a > b ? a : b;
}
static inline double smaller(double a, double b) {
    return a < b ? a : b;
}
static inline double clamp(double x, double low, double high) {
    return smaller(larger(x, low), high);
}

static inline size_t size_min(size_t a, size_t b) {
    return a < b ? a : b;
}
static inline size_t size_max(size_t a, size_t b) {
    return a > b ? a : b;
}

// -1, 0 or 1; NaN stays NaN.
static inline double sign_of(double x) {
    return x > 0 ? 1 : x < 0 ? -1 : x;
}

static inline bool changes_sign(double from, double to) {
    return (from < 0 && to > 0) || (from > 0 && to < 0);
}

// How far apart two numbers of this size may lie through rounding alone.
static inline double rounding_of(double a, double b) {
    return 2 * DBL_EPSILON * larger(fabs(a), fabs(b));
}

// From 0 to 1, and far from those of its neighbours. It repeats after 64.
static inline double uneven_fraction(size_t i) {
    return (double)(i * 37 % 64) / 64;
}

// The index of the first NaN or infinity, or `n` if there is none.
static inline size_t first_nonfinite(const double *x, size_t n) {
    size_t i = 0;
    while (i < n && isfinite(x[i]))
        i++;
    return i;
}

static inline bool all_finite(const double *x, size_t n) {
    return first_nonfinite(x, n) == n;
}

#endif
