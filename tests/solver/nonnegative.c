#include "support/support.h"

SUITE(held_at_zero);

Test(held_at_zero, a_state_held_at_zero_rises_again_every_time) {
    // Each period it is lifted from t = pi/6 until it is back at zero, at t = 3.8168.
    const double start = PI / 6, end = 3.816801910,
                 area = (cos(start) + start / 2) * (end - start) - (sin(end) - sin(start)) -
                        (end * end - start * start) / 4;
    FOR_EACH_OF(method, "bdf", "rkf45", "bdf2", "rodas5p", "dop853", "auto") {
        // bdf2 is of second order: at the default rtol its many steps add up to an error of 1e-3.
        const char *rtol = strcmp(*method, "bdf2") == 0 ? "rtol = 1e-9;" : "";
        Runner *runner =
            runner_of(FORMAT("equations = `z' = h; h' = sin(t) - 0.5`; initial = { * = 0; };"
                             "t_end = `20*pi`; nonnegative = `h`; method = `%s`; %s",
                             *method, rtol));
        EXPECT_NEAR(integrate(runner)[0], 10 * area, 2e-5);
    }
}

// Stages on both sides of zero could keep it a hair above, for millions of steps.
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

// x is pushed down all the time, by a state that changes.
Test(held_at_zero, a_held_state_is_not_moved_by_the_states_in_its_rate) {
    FOR_EACH_OF(options, "-s method=bdf", "-s method=bdf2 -s rtol=1e-6", "-s method=be -s step=0.1",
                "-s method=be -s step=0.1 -s newton=linear") {
        const Output output =
            run("equations = `x' = y - 2;  y' = cos(t) - y^3 + x`; initial = { * = 0; };"
                "t_end = 10; max_steps = 1e4; nonnegative = [`x`];"
                "output = { columns = [`max.x`]; rows = `last`; };",
                *options);
        cr_expect(number_at(output, -1, "max.x") < 1e-10, "%s\n%s", output.command, output.out);
    }
}

// x reaches zero at t = 1000, where it falls by 1e-13 in the rounding of t.
Test(held_at_zero, landing_at_zero_needs_no_step_finer_than_time) {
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

Test(held_at_zero, landing_at_zero_is_no_finer_for_an_unknown_that_follows) {
    FOR_EACH_STIFF_METHOD(method) {
        const Output output =
            run("equations = `x' = -1 + 2*(t > 1001);  z: sinh(z) = x`; t_end = 1002;"
                "initial = { x = 1000; z = 7; }; nonnegative = [`x`]; atol = 1e-16;",
                FORMAT("-s method=%s -s max_steps=1e4", *method));
        EXPECT_NEAR(number_at(output, -1, "z"), asinh(1), 1e-5);
    }
}

// x reaches zero at t = log(2). What it overshoots by is within its own atol, but far outside z's.
Test(held_at_zero, a_lifted_state_takes_its_unknown_along) {
    const Output output = run("equations = `x' = -1 - x;  z: z + z^3 = 1e6*x`; t_end = 1;"
                              "initial = { x = 1; z = 0; }; nonnegative = [`x`];",
                              "-s method=rodas5p -s max_steps=1e4 -s output.rows=last");
    EXPECT_NEAR(number_at(output, -1, "x"), 0, 0);
    EXPECT_NEAR(number_at(output, -1, "z"), 0, 1e-9);
}
