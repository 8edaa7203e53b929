#include "support/support.h"

SUITE(lifted_state);

// x reaches zero at t = log(2). What it overshoots by is within its own atol, but far outside z's.
Test(lifted_state, takes_its_unknown_along) {
    const Output output = run("equations = `x' = -1 - x;  z: z + z^3 = 1e6*x`; t_end = 1;"
                              "initial = { x = 1; z = 0; }; nonnegative = [`x`];",
                              "-s method=rodas5p -s max_steps=1e4 -s output.rows=last");
    EXPECT_NEAR(number_at(output, -1, "x"), 0, 0);
    EXPECT_NEAR(number_at(output, -1, "z"), 0, 1e-9);
}
