#include "support/support.h"

SUITE(crossing_of_unknown);

// x swings about zero with a period of 2 pi and an amplitude near 1, and starts by rising.
Test(crossing_of_unknown, fires_once_whatever_rounding_the_new_solve_has) {
    FOR_EACH_OF(options, "-s method=rodas5p", "-s method=bdf", "-s method=bdf2 -s step=0.01") {
        const Output output =
            run("equations = `x' = cos(t) - x/10;  n' = 0;  z: sinh(z) = x`; initial = { * = 0; };"
                "t_end = `64*pi`; events = ({ when = `z > 0.3`; set = `n = n + 1`; });"
                "output = { rows = `last`; };",
                *options);
        EXPECT_NEAR(number_at(output, -1, "n"), 32, 0);
    }
}
