// The shortest decimal that reads back as a given double.
//
// It comes from R. Giulietti's Schubfach algorithm ("The Schubfach way to render doubles"). Of the
// multiples of 10^k next to a double, for the k that matches its spacing, at least one lies in its
// rounding interval; of the multiples of 10^(k+1), at most one, and that one is the shorter.
#ifndef IO_DECIMAL_H
#define IO_DECIMAL_H

#include "base/compiler.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define TEN_TO_16 10000000000000000U

// 0.d1d2...d17 * 10^point
typedef struct {
    uint64_t digits;
    int point;
} Decimal;

// The first 128 bits of 10^k, rounded up, from k = LEAST_POWER on.
typedef struct {
    uint64_t high, low;
} Power;

enum { LEAST_POWER = -292 };
extern const Power powers_of_ten[];

__extension__ typedef unsigned __int128 Wide;

// A double as c * 2^q, and the power of ten that leaves 16 or 17 digits before the point:
// x / 10^k = (c << shift) * power / 2^128.
typedef struct {
    uint64_t c;
    int k, shift;
    Power power;
} Scaling;

// The constants are log10(2), log10(4/3) and log2(10) in fixed point.
HOT_INLINE Scaling scaling_of(uint64_t c, int q, bool narrow_below) {
    const int k = (q * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    return (Scaling){c, k, q + (-k * 1741647 >> 19) + 1, powers_of_ten[-k - LEAST_POWER]};
}

// x * power / 2^64
HOT_INLINE Wide scale(Power power, uint64_t x) {
    return (Wide)power.high * x + ((Wide)power.low * x >> 64);
}

// For a finite x > 0.
Decimal decimal_exactly(double x);

// The same from one product in place of three, unless the choice is too close to call.
HOT_INLINE Decimal decimal_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    const uint64_t fraction = bits & ((1ULL << 52) - 1);
    if (fraction == 0 || fraction == bits)
        return decimal_exactly(x);
    const Scaling s = scaling_of(fraction | 1ULL << 52, (int)(bits >> 52) - 1075, false);
    const Wide scaled = scale(s.power, s.c << s.shift);
    const uint64_t fine = (uint64_t)(scaled >> 64), rest = (uint64_t)scaled,
                   coarse = fine / 10 * 10;

    // In 2^-60ths of 10^k: how far x is above `coarse`, and how far its interval reaches.
    const uint64_t above = (fine - coarse) << 60 | rest >> 4, below = (10ULL << 60) - above,
                   reach = s.power.high >> (5 - s.shift);
    if (above - reach + 4 <= 8 || below - reach + 4 <= 8 || rest - (1ULL << 63) + 4 <= 8)
        return decimal_exactly(x);
    // Without branches: on real data each of these choices is a coin toss.
    const uint64_t is_coarse = -(uint64_t)((above < reach) | (below < reach));
    const uint64_t digits = ((coarse + 10 * (uint64_t)(below < reach)) & is_coarse) |
                            ((fine + (rest >> 63)) & ~is_coarse);
    const bool one_short = digits < TEN_TO_16;
    return (Decimal){digits + (9 * digits & -(uint64_t)one_short), s.k + 17 - one_short};
}

// `decimal`, which is that of x, to fewer digits.
Decimal decimal_rounded(Decimal decimal, double x, int digits);

#endif
