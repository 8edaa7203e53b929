// From an error estimate to the next step size. Errors are mean squares, weighted so that 1 is the
// tolerance; an estimate of order p varies as the step to the power p + 1.
#ifndef SOLVER_SCHEMES_STEP_SIZE_H
#define SOLVER_SCHEMES_STEP_SIZE_H

#include "base/numeric.h"

#include <stdint.h>
#include <string.h>

// Aiming at a quarter of the tolerance makes rejections rare.
#define ERROR_MARGIN 4.0
// For a ratio between these the step size is kept, and so are its coefficients and LU factors.
#define HOLD_BELOW 1.1
#define HOLD_ABOVE 0.95

// pow would cost a fifth of a small system's step. But a double's bits are nearly its logarithm:
// log2(1 + x) is about x + BOW x (1 - x) for x from 0 to 1.
#define BOW 0.344

// Without the sign.
static inline uint64_t bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits & INT64_MAX;
}

static inline double with_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

// log2(x), up to 0.09 too low; NaN counts as huge. AVX2 cannot convert 64-bit integers to doubles,
// so the bits are shifted into the fraction of 2^11, where the exponent's lowest bit is worth 1.
static inline double coarse_log2(double x) {
    return with_bits(bits_of(x) >> 11 | bits_of(0x1p11)) - (0x1p11 + 1023);
}

// log2(x), to within 0.008.
static inline double rough_log2(double x) {
    const double fraction = with_bits((bits_of(x) & 0xFFFFFFFFFFFFF) | bits_of(1)) - 1;
    return coarse_log2(x) + BOW * fraction * (1 - fraction);
}

// x^power to 0.5%, for x >= 0 and |power| <= 1/2.
static inline double rough_power(double x, double power) {
    const double biased = power * rough_log2(x) + 1023, fraction = biased - (double)(int64_t)biased;
    return with_bits((uint64_t)(int64_t)((biased - BOW * fraction * (1 - fraction)) * 0x1p52));
}

// 2^x for x from -4 to 3, as the fourth power of a parabola: to 0.4% between -1 and 1.
static inline double small_exp2(double x) {
    const double a = M_LN2 / 4, root = (1 + a * x) + (a * a / 2) * (x * x), square = root * root;
    return square * square;
}

// The ratio of steps that would meet the aim: (margin^2 error) to the power -1 / (2 order + 2).
static inline double ideal_ratio(double error, int order) {
    static const double power[] = {0, -1. / 4, -1. / 6, -1. / 8, -1. / 10, -1. / 12, -1. / 14};
    return rough_power(smaller(ERROR_MARGIN * ERROR_MARGIN * error, DBL_MAX), power[order]);
}

// The ratio after an accepted step.
static inline double limited_ratio(double ideal, double most) {
    return ideal > HOLD_ABOVE && ideal < HOLD_BELOW ? 1 : smaller(ideal, most);
}

#endif
