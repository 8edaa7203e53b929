#include "io/decimal.h"

#include <stdio.h>

const Power powers_of_ten[] = {
#include "io/powers_of_ten.inc"
};

// The last bit is set if the product is inexact, so that comparisons with it stay exact.
static uint64_t scale_to_odd(const Scaling *s, uint64_t quarters) {
    const Wide product = scale(s->power, quarters << s->shift);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

static uint64_t shortest_digits(const Scaling *s, bool narrow_below) {
    // In quarters of 10^k. An odd c does not own the ends of its interval.
    const uint64_t middle = scale_to_odd(s, 4 * s->c);
    const uint64_t lower = scale_to_odd(s, 4 * s->c - 2 + narrow_below) + s->c % 2;
    const uint64_t upper = scale_to_odd(s, 4 * s->c + 2) - s->c % 2;

    const uint64_t fine = middle / 4, coarse = fine / 10 * 10;
    const bool coarse_down = lower <= 4 * coarse, coarse_up = 4 * coarse + 40 <= upper;
    if (fine >= 10 && coarse_down != coarse_up)
        return coarse_up ? coarse + 10 : coarse;
    const bool fine_down = lower <= 4 * fine, fine_up = 4 * fine + 4 <= upper;
    const bool nearer_up = middle + fine % 2 > 4 * fine + 2;
    return fine + (fine_down != fine_up ? fine_up : nearer_up);
}

Decimal decimal_exactly(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    const uint64_t fraction = bits & ((1ULL << 52) - 1);
    const int biased = (int)(bits >> 52);
    const bool narrow_below = fraction == 0 && biased > 1;
    const Scaling s = biased ? scaling_of(fraction | 1ULL << 52, biased - 1075, narrow_below)
                             : scaling_of(fraction, -1074, false);
    Decimal decimal = {shortest_digits(&s, narrow_below), s.k + 17};
    for (; decimal.digits < TEN_TO_16; decimal.point--)
        decimal.digits *= 10;
    return decimal;
}

Decimal decimal_rounded(Decimal decimal, double x, int digits) {
    uint64_t unit = 1;
    for (int i = digits; i < 17; i++)
        unit *= 10;
    const uint64_t rest = decimal.digits % unit;
    bool up = rest > unit / 2;
    if (2 * rest == unit) { // only the digits that the shortest form dropped can break the tie
        char text[32];
        snprintf(text, sizeof text, "%.*e", digits - 1, x);
        up = (uint64_t)(strchr(text, 'e')[-1] - '0') != decimal.digits / unit % 10;
    }
    decimal.digits += (up ? unit : 0) - rest;
    return decimal.digits < 10 * TEN_TO_16 ? decimal : (Decimal){TEN_TO_16, decimal.point + 1};
}
