// The shortest decimal comes from R. Giulietti's Schubfach algorithm ("The Schubfach way to render
// doubles"). Of the multiples of 10^k next to a double, for the k that matches its spacing, at
// least one lies in its rounding interval; of the multiples of 10^(k+1), at most one.
#include "output/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_POWER = -292 };
static const struct {
    uint64_t high, low;
} powers_of_ten[] = {
#include "output/powers_of_ten.inc"
};

#define TEN_TO_16 10000000000000000U

// 0.d1d2...d17 * 10^point
typedef struct {
    uint64_t digits;
    int point;
} Decimal;

// The product over 2^128, with its last bit set if it is inexact, so that comparisons stay exact.
static uint64_t scale_to_odd(int power, uint64_t x) {
    __extension__ typedef unsigned __int128 Wide;
    Wide product = (Wide)powers_of_ten[power - LEAST_POWER].high * x +
                   ((Wide)powers_of_ten[power - LEAST_POWER].low * x >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

// For a finite x > 0.
static Decimal shortest(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    const uint64_t fraction = bits & ((1ULL << 52) - 1);
    const int biased = (int)(bits >> 52);
    const uint64_t c = biased ? fraction | 1ULL << 52 : fraction; // x = c * 2^q
    const int q = (biased ? biased : 1) - 1075;
    const bool narrow_below = fraction == 0 && biased > 1;

    // Fixed-point log10(2), log10(4/3) and log2(10).
    const int k = (q * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    const int shift = q + (-k * 1741647 >> 19) + 1;
    // In quarters of 10^k. An odd c does not own the ends of its interval.
    const uint64_t middle = scale_to_odd(-k, 4 * c << shift);
    const uint64_t lower = scale_to_odd(-k, (4 * c - 2 + narrow_below) << shift) + c % 2;
    const uint64_t upper = scale_to_odd(-k, (4 * c + 2) << shift) - c % 2;

    const uint64_t fine = middle / 4, coarse = fine / 10 * 10;
    const bool coarse_down = lower <= 4 * coarse, coarse_up = 4 * coarse + 40 <= upper;
    const bool fine_down = lower <= 4 * fine, fine_up = 4 * fine + 4 <= upper;
    const bool nearer_up = middle + fine % 2 > 4 * fine + 2;
    // Without branches: on real data each of these choices is a coin toss.
    const uint64_t longer = fine + (uint64_t)(fine_up & (nearer_up | !fine_down));
    const uint64_t is_coarse = -(uint64_t)((fine >= 10) & (coarse_down != coarse_up));
    Decimal decimal = {((coarse + 10 * (uint64_t)coarse_up) & is_coarse) | (longer & ~is_coarse),
                       k + ALL_DIGITS};

    const bool one_short = decimal.digits < TEN_TO_16;
    decimal.digits *= 1 + 9 * (uint64_t)one_short;
    decimal.point -= one_short;
    for (; decimal.digits < TEN_TO_16; decimal.point--)
        decimal.digits *= 10;
    return decimal;
}

static Decimal rounded(Decimal decimal, double x, int digits) {
    uint64_t unit = 1;
    for (int i = digits; i < ALL_DIGITS; i++)
        unit *= 10;
    const uint64_t rest = decimal.digits % unit;
    bool up = rest > unit / 2;
    if (rest == unit / 2) { // only the digits that the shortest form dropped can break the tie
        char text[NUMBER_ROOM];
        snprintf(text, sizeof text, "%.*e", digits - 1, x);
        up = (uint64_t)(strchr(text, 'e')[-1] - '0') != decimal.digits / unit % 10;
    }
    decimal.digits += (up ? unit : 0) - rest;
    return decimal.digits < 10 * TEN_TO_16 ? decimal : (Decimal){TEN_TO_16, decimal.point + 1};
}

// The eight digits of n, one to a byte, the first lowest: split in halves three times over, in
// all parts of the word at once.
static uint64_t spread_digits(uint64_t n) {
    uint64_t fours = n / 10000 | n % 10000 << 32;
    uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007FU;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000FU;
    return tens | (twos - 10 * tens) << 8;
}

static void write_eight(char *out, uint64_t spread) {
    spread += 0x3030303030303030U;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    spread = __builtin_bswap64(spread);
#endif
    memcpy(out, &spread, sizeof spread);
}

// Writes all 17 digits, and returns how many there are without trailing zeros.
static int write_digits(char *out, uint64_t digits) {
    const uint64_t first_nine = digits / 100000000;
    const uint64_t middle = spread_digits(first_nine % 100000000),
                   last = spread_digits(digits % 100000000);
    out[0] = (char)('0' + first_nine / 100000000);
    write_eight(out + 1, middle);
    write_eight(out + 9, last);
    return last ? 17 - __builtin_clzll(last) / 8 : middle ? 9 - __builtin_clzll(middle) / 8 : 1;
}

static char *write_exponent(char *out, int exponent) {
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    exponent = abs(exponent);
    if (exponent >= 100)
        *out++ = (char)('0' + exponent / 100);
    *out++ = (char)('0' + exponent / 10 % 10);
    *out++ = (char)('0' + exponent % 10);
    return out;
}

static char *write_decimal(char *out, Decimal decimal) {
    const bool scientific = decimal.point < -3 || decimal.point > 16;
    if (!scientific && decimal.point <= 0) {
        strcpy(out, "0.000");
        out += 2 - decimal.point;
        return out + write_digits(out, decimal.digits);
    }
    const int whole = scientific ? 1 : decimal.point, count = write_digits(out + 1, decimal.digits);
    // The point bubbles up through the whole digits.
    for (int i = 0; i < whole; i++) {
        out[i] = out[i + 1];
        out[i + 1] = '.';
    }
    out += count > whole ? count + 1 : whole;
    return scientific ? write_exponent(out, decimal.point - 1) : out;
}

char *number_write(char *out, double x, int digits) {
    if (x == 0 || !isfinite(x))
        return stpcpy(out, x == 0 ? "0" : isnan(x) ? "nan" : x < 0 ? "-inf" : "inf");
    *out = '-';
    out += x < 0;
    Decimal decimal = shortest(fabs(x));
    return write_decimal(out, digits < ALL_DIGITS ? rounded(decimal, fabs(x), digits) : decimal);
}
