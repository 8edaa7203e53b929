#include "support/support.h"

#include <stdlib.h>

SUITE(grid);

Test(grid, points_are_the_decimals_that_one_would_write) {
    for (int trial = 0; trial < 20000; trial++) {
        const long start = (long)random_below(2000) - 1000, spacing = (long)random_below(999) + 1,
                   count = (long)random_below(1000000);
        const int places = (int)random_below(12);
        const Grid grid = grid_create(strtod(FORMAT("%lde-%d", start, places), NULL),
                                      strtod(FORMAT("%lde-%d", spacing, places), NULL));
        cr_assert_eq(grid_at(&grid, (double)count),
                     strtod(FORMAT("%lde-%d", start + count * spacing, places), NULL));
    }
}

Test(grid, other_spacings_are_multiplied_and_not_summed) {
    const Grid grid = grid_create(0, PI);
    cr_expect_eq(grid_at(&grid, 1e6), 1e6 * PI);
}

Test(grid, series_have_exact_ends_and_round_insides) {
    const Series linear = {SERIES_LINEAR, 201, 10, 30, NULL},
                 geometric = {SERIES_GEOMETRIC, 4, -3, -3000, NULL};
    cr_expect_eq(series_at(&linear, 3), 10.3);
    cr_expect_eq(series_at(&linear, 200), 30);
    cr_expect_eq(series_at(&geometric, 2), -300);
    EXPECT_NEAR(series_at(&(Series){SERIES_LINEAR, 3, -1e308, 1e308, NULL}, 1), 0, 1e292);
}
