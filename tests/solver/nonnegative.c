#include "support/support.h"

SUITE(held_at_zero);

Test(held_at_zero, a_state_held_at_zero_rises_again_every_time) {
    // Each period it is lifted from t = pi/6 until it is back at zero, at t = 3.8168.
    const double start = PI / 6, end = 3.816801910,
                 area = (cos(start) + start / 2) * (end - start) - (sin(end) - sin(start)) -
                        (end * end - start * start) / 4;
    static const char *const methods_tried[] = {"bdf",     "rkf45",  "bdf2",
                                                "rodas5p", "dop853", "auto"};
    for (size_t i = 0; i < COUNT_OF(methods_tried); i++)
        EXPECT_NEAR(
            integrate(runner_of(FORMAT("equations = `z' = h; h' = sin(t) - 0.5`; initial = { * = "
                                       "0; }; t_end = `20*pi`; nonnegative = `h`; method = `%s`;",
                                       methods_tried[i])))[0],
            10 * area, 2e-3);
}

// Stages on both sides of zero used to keep it a hair above, for millions of steps.
Test(held_at_zero, a_falling_state_arrives_at_zero_and_waits_there_in_few_steps) {
    const struct {
        const char *equations;
        double z;
    } table[] = {{"z' = h; h' = -1 - h", 2 - log(2)},
                 {"z' = 1e5*(h + sin(t) - z); h' = -1 - h", sin(20 - 1e-5)},
                 {"z' = h; h' = 1e5*(sin(t) - h)", 8 + 1e-5 - cos(20 - 1e-5)}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        FOR_EACH_OF(method, "auto", "rodas5p") {
            Runner *runner = runner_of(
                FORMAT("method = `%s`; equations = `%s`; initial = { * = 1; }; t_end = 20; "
                       "nonnegative = `h`; max_steps = 1000;",
                       *method, table[i].equations));
            EXPECT_NEAR(integrate(runner)[0], table[i].z, 2e-6);
        }
    }
}

// SOCS3 is in a divisor, and so is kept nonnegative; it is fast, and for long far below its atol.
Test(held_at_zero, a_stiff_state_near_zero_does_not_hold_the_steps_back) {
    static const char *const lists[] = {"", "-s nonnegative=SOCS3"};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        FOR_EACH_OF(rtol, "1e-3", "1e-4", "1e-5", "3e-6") {
            const Output output =
                shell("befint run \"$BEFINT_ROOT/scripts/bench/models/published/bachmann.cfg\" -q "
                      "-s rtol=%s -s 'atol=1e-3*%s' -s max_steps=1000 -s output.rows=last %s",
                      *rtol, *rtol, lists[i]);
            cr_expect_eq(output.status, 0, "%s\n%s", output.command, output.err);
        }
}
