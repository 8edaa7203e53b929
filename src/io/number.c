#include "io/number.h"

#include "io/decimal.h"

#include <math.h>
#include <stdlib.h>

#ifdef __SSE2__
#include <emmintrin.h>

// Writes the eight digits of each half, and returns how many are left without trailing zeros.
// Each is split in halves three times over, all parts at once, dividing by multiplication.
HOT_INLINE int write_sixteen(char *out, uint64_t first, uint64_t second) {
    const __m128i eights = _mm_set_epi64x((long long)second, (long long)first);
    __m128i high = _mm_srli_epi64(_mm_mul_epu32(eights, _mm_set1_epi64x(109951163)), 40);
    const __m128i fours = _mm_or_si128(
        high,
        _mm_slli_epi64(_mm_sub_epi64(eights, _mm_mul_epu32(high, _mm_set1_epi64x(10000))), 32));
    high = _mm_srli_epi16(_mm_mulhi_epu16(fours, _mm_set1_epi32(5243)), 3);
    const __m128i twos = _mm_or_si128(
        high, _mm_slli_epi32(_mm_sub_epi16(fours, _mm_mullo_epi16(high, _mm_set1_epi32(100))), 16));
    high = _mm_mulhi_epu16(twos, _mm_set1_epi16(6554));
    const __m128i ones =
        _mm_sub_epi16(_mm_slli_epi16(twos, 8), _mm_mullo_epi16(high, _mm_set1_epi16(10 * 256 - 1)));
    _mm_storeu_si128((__m128i *)out, _mm_or_si128(ones, _mm_set1_epi8('0')));
    return 31 - __builtin_clz((unsigned)_mm_movemask_epi8(_mm_cmpgt_epi8(ones, _mm_setzero_si128()))
                                  << 1 |
                              1);
}
#else
HOT_INLINE int write_sixteen(char *out, uint64_t first, uint64_t second) {
    for (int i = 7; i >= 0; i--, first /= 10, second /= 10) {
        out[i] = (char)('0' + first % 10);
        out[i + 8] = (char)('0' + second % 10);
    }
    int count = 16;
    while (count > 0 && out[count - 1] == '0')
        count--;
    return count;
}
#endif

// Writes all 17 digits, and returns how many there are without trailing zeros.
HOT_INLINE int write_digits(char *out, uint64_t digits) {
    const uint32_t first_nine = (uint32_t)(digits / 100000000);
    out[0] = (char)('0' + first_nine / 100000000);
    return 1 + write_sixteen(out + 1, first_nine % 100000000, digits % 100000000);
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

// Copies of a fixed length are one instruction each, so these overshoot into the spare room.
HOT_INLINE char *write_decimal(char *out, Decimal decimal) {
    const bool scientific = decimal.point < -3 || decimal.point > 16;
    if (!scientific && decimal.point <= 0) {
        memcpy(out, "0.00000", 8);
        out += 2 - decimal.point;
        return out + write_digits(out, decimal.digits);
    }
    const int whole = scientific ? 1 : decimal.point, count = write_digits(out, decimal.digits);
    char decimals[16];
    memcpy(decimals, out + whole, sizeof decimals);
    memcpy(out + whole + 1, decimals, sizeof decimals);
    out[whole] = '.';
    out += count > whole ? count + 1 : whole;
    return scientific ? write_exponent(out, decimal.point - 1) : out;
}

static bool is_ordinary(double x) {
    return fabs(x) > 0 && fabs(x) < INFINITY;
}

// One number is a long chain of dependent operations. In two passes, those of several overlap.
char *numbers_write(char *out, const double *x, size_t count, int digits) {
    Decimal decimals[NUMBERS_AT_ONCE];
    for (size_t i = 0; i < count; i++)
        decimals[i] = is_ordinary(x[i]) ? decimal_of(fabs(x[i])) : (Decimal){0, 0};
    for (size_t i = 0; i < count; i++) {
        *out = '-';
        out += x[i] < 0;
        if (!decimals[i].digits)
            out = stpcpy(out, x[i] == 0 ? "0" : isnan(x[i]) ? "nan" : "inf");
        else
            out = write_decimal(out, digits < ALL_DIGITS
                                         ? decimal_rounded(decimals[i], fabs(x[i]), digits)
                                         : decimals[i]);
        *out++ = ',';
    }
    return out;
}
