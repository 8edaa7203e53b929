#include "support/support.h"

SUITE(landing);

// x reaches zero at t = 1000, where it falls by 1e-13 in the rounding of t.
Test(landing, at_zero_needs_no_step_finer_than_time) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        FOR_EACH_OF(options, "-s atol=1e-16", "-s verify=always", "-s accuracy=1e-9") {
            const Output output =
                run("equations = `x' = -1 + 2*(t > 1001)`; initial = { x = 1000; }; t_end = 1002;"
                    "nonnegative = [`x`];",
                    FORMAT("-s method=%s %s", *method, *options));
            EXPECT_NEAR(number_at(output, -1, "x"), 1, 1e-6);
            cr_expect(!*output.err, "%s\n%s", output.command, output.err);
        }
    }
}

Test(landing, at_zero_is_no_finer_for_an_unknown_that_follows) {
    FOR_EACH_STIFF_METHOD(method) {
        const Output output =
            run("equations = `x' = -1 + 2*(t > 1001);  z: sinh(z) = x`; t_end = 1002;"
                "initial = { x = 1000; z = 7; }; nonnegative = [`x`]; atol = 1e-16;",
                FORMAT("-s method=%s -s max_steps=1e4", *method));
        EXPECT_NEAR(number_at(output, -1, "z"), asinh(1), 1e-5);
    }
}
