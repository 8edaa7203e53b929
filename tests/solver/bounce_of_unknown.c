#include "support/support.h"

SUITE(bounce_of_unknown);

// The ball falls for a time of 1, so it is back at the top at every even time.
Test(bounce_of_unknown, does_not_fire_again_on_leaving) {
    FOR_EACH_OF(options, "-s method=rodas5p", "-s method=bdf", "-s method=bdf2 -s step=0.01") {
        const Output output =
            run("equations = `x' = v;  v' = -1;  n' = 0;  gap: sinh(gap) = x - 0.3`;"
                "initial = { x = 0.8; * = 0; }; t_end = 20; output = { rows = `last`; };"
                "events = ({ when = `gap == 0`; set = `v = -v; n = n + 1`; });",
                *options);
        EXPECT_NEAR(number_at(output, -1, "n"), 10, 0);
        EXPECT_NEAR(number_at(output, -1, "x"), 0.8, 1e-3);
    }
}
