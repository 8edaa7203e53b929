#include "model/nudge.h"

#include "code/limit.h"

// The mean of two sides is off by the square of this, and 1 - cos(x) still has six digits.
#define NEAR 1e-5
#define FAR (16 * NEAR)
#define AGREEMENT 1e-5       // a digit less than those six
enum { SIDES = NUDGES / 2 }; // two ways in each of two directions, near and then far

Nudge nudge_number(int i) {
    return (Nudge){(i < SIDES ? NEAR : FAR) * (i % 2 ? -1 : 1), i / 2 % 2};
}

double nudged(Nudge nudge, const Expr *name, const int subscript[MAX_RANK], double value) {
    enum { PRIME = 16777619 }; // of the hash FNV
    uint32_t key = (uint32_t)name->primes;
    for (const char *letter = name->symbol->name; *letter; letter++)
        key = key * PRIME ^ (unsigned char)*letter;
    for (int axis = 0; axis < MAX_RANK; axis++)
        key = key * PRIME ^ (uint32_t)subscript[axis];
    return limit_move(value, key, nudge.direction, nudge.size);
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
