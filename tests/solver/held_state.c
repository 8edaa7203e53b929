#include "support/support.h"

SUITE(held_state);

// x is pushed down all the time, by a state that changes.
Test(held_state, is_not_moved_by_the_states_in_its_rate) {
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
