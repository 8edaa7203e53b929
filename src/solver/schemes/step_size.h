// From an error estimate to the next step size. Errors are mean squares, weighted so that 1 is the
// tolerance; an estimate of order p varies as the step to the power p + 1.
#ifndef SOLVER_SCHEMES_STEP_SIZE_H
#define SOLVER_SCHEMES_STEP_SIZE_H

#include "base/numeric.h"

#include <stdint.h>
#include <string.h>

// Aiming at a quarter of the tolerance makes rejections rare.
#define ERROR_MARGIN 4.0
// A change between these is not worth disturbing the coefficients and the factors for.
#define HOLD_BELOW 1.1
#define HOLD_ABOVE 0.95

// x^power to 0.5%, for x >= 0 and |power| <= 1/2: pow would cost a fifth of a small system's step.
// A double's bits are nearly its logarithm, and a parabola makes up the rest.
static inline double rough_power(double x, double power) {
    const double bow = 0.344;
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    double fraction = (double)(bits & 0xFFFFFFFFFFFFF) * 0x1p-52;
    double logarithm = (double)bits * 0x1p-52 - 1023 + bow * fraction * (1 - fraction);

    double biased = power * logarithm + 1023;
    fraction = biased - (double)(int64_t)biased;
    bits = (int64_t)((biased - bow * fraction * (1 - fraction)) * 0x1p52);
    memcpy(&x, &bits, sizeof x);
    return x;
}

// The ratio of steps that would meet the aim.
static inline double ideal_ratio(double error, int order) {
    static const double power[] = {0, -1. / 4, -1. / 6, -1. / 8, -1. / 10, -1. / 12, -1. / 14};
    return rough_power(smaller(ERROR_MARGIN * ERROR_MARGIN * error, DBL_MAX), power[order]);
}

// The ratio after an accepted step.
static inline double limited_ratio(double ideal, double most) {
    return ideal > HOLD_ABOVE && ideal < HOLD_BELOW ? 1 : smaller(ideal, most);
}

#endif
