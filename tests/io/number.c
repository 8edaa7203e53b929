#include "io/number.h"
#include "io/decimal.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>

SUITE(number);

static int significant_digits(const char *text) {
    int count = 0, through_last_nonzero = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        count += *text != '.';
        through_last_nonzero = *text > '0' ? count : through_last_nonzero;
    }
    return through_last_nonzero;
}

static double printed(double x, int digits) {
    char text[40];
    snprintf(text, sizeof text, "%.*e", digits - 1, x);
    return strtod(text, NULL);
}

static void check_shortest(double x) {
    if (!isfinite(x) || x == 0)
        return;
    const char *text = NUMBER_TEXT(x);
    const int digits = significant_digits(text);
    const Decimal quick = decimal_of(fabs(x)), exact = decimal_exactly(fabs(x));
    const bool good = strtod(text, NULL) == x && (digits == 1 || printed(x, digits - 1) != x) &&
                      quick.digits == exact.digits && quick.point == exact.point;
    if (!good)
        cr_assert_fail("%a is written %s", x, text);
}

Test(number, random_bits_read_back_from_the_fewest_digits) {
    for (int i = 0; i < 200000; i++) {
        const uint64_t bits = random_bits();
        double x;
        memcpy(&x, &bits, sizeof x);
        check_shortest(x);
        check_shortest(printed(random_between(0, 1000), 1 + (int)random_below(17)));
        check_shortest(ldexp((double)(bits >> 11), (int)random_below(24) - 12));
    }
}

Test(number, so_do_the_edges_of_every_binade_and_decade) {
    for (int power = -1074; power <= 1023; power++) {
        const double edges[] = {ldexp(1, power), pow(10, power % 324)};
        for (size_t i = 0; i < COUNT_OF(edges); i++) {
            check_shortest(edges[i]);
            check_shortest(nextafter(edges[i], 0));
            check_shortest(nextafter(edges[i], INFINITY));
        }
    }
}

Test(number, layout_is_that_of_python) {
    static const char *const texts[] = {"0",
                                        "0.5",
                                        "-12.25",
                                        "5000000000",
                                        "0.0001",
                                        "1e-05",
                                        "1.5e+16",
                                        "9007199254740992",
                                        "1e+23",
                                        "5e-324",
                                        "1.7976931348623157e+308",
                                        "-2.2250738585072014e-308",
                                        "0.30000000000000004",
                                        "inf",
                                        "-inf",
                                        "nan"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        char room[NUMBER_ROOM];
        cr_expect_str_eq(number_text(room, strtod(texts[i], NULL)), texts[i]);
    }
    cr_expect(strcmp(NUMBER_TEXT(-0.0), "0") == 0);
}

Test(number, fewer_digits_round_as_printf_does) {
    for (int i = 0; i < 100000; i++) {
        const int digits = 1 + (int)random_below(15);
        // One digit more than wanted makes every tenth a tie.
        const double x =
            printed(random_between(-1, 1) * pow(10, random_between(-8, 20)), digits + 1 + i % 2);
        char text[NUMBER_ROOM];
        numbers_write(text, &x, 1, digits);
        if (strtod(text, NULL) != printed(x, digits))
            cr_assert_fail("%.17g to %d digits", x, digits);
    }
}
