#include "model/nudge.h"

#include "base/numeric.h"

// The mean of two sides is off by the square of this, and 1 - cos(x) still has six digits.
#define NEAR 1e-5
#define FAR (16 * NEAR)
#define AGREEMENT 1e-5
enum { SIDES = NUDGES / 2 }; // two ways in each of two directions, near and then far

Nudge nudge_number(int i) {
    return (Nudge){(i < SIDES ? NEAR : FAR) * (i % 2 ? -1 : 1), i / 2 % 2};
}

// Each name moves by another share, so that differences move too.
double nudged(Nudge nudge, const char *name, double value) {
    unsigned hash = 0;
    for (; *name; name++)
        hash = (hash + (unsigned char)*name) * (nudge.direction ? 37U : 11U);
    return value + nudge.size * (1 + nudge.direction + (double)(hash % 251) / 251) *
                       (value == 0 ? 1 : fabs(value));
}

static double spread_of(const double values[SIDES]) {
    return larger(larger(values[0], values[1]), larger(values[2], values[3])) -
           smaller(smaller(values[0], values[1]), smaller(values[2], values[3]));
}

double nudged_limit(const double values[NUDGES]) {
    const double mean = (values[0] + values[1] + values[2] + values[3]) / SIDES,
                 spread = spread_of(values);
    if (!all_finite(values, NUDGES) ||
        (spread > AGREEMENT * fabs(mean) && spread > spread_of(values + SIDES) / 2))
        return NAN;
    return fabs(mean) < spread ? 0 : mean;
}
