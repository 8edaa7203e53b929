#include "support/support.h"

SUITE(rows_at_switches);

// The condition turns false at x = 0.7, which restarts nothing. The switch comes too soon after it
// for t to tell them apart, and does restart the method.
Test(rows_at_switches, are_written_before_a_restart_drops_their_step) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        const Output output =
            run("equations = `x' = 1;  y' = if(x > 0.7 + 1e-14, 0, 1)`; initial = { * = 0; };"
                "t_start = 1000; t_end = 1001; output = { every = 0.1; };"
                "events = ({ when = `x < 0.7`; stop = true; });",
                FORMAT("-s method=%s", *method));
        cr_assert(output.rows == 11);
        for (long row = 0; row <= 10; row++)
            EXPECT_NEAR(number_at(output, row, "x"), (double)row / 10, 1e-9);
    }
}
