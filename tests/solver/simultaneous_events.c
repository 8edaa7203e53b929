#include "support/support.h"

SUITE(simultaneous_events);

static const char *firings(const char *method, const char *first, const char *second) {
    const char *config =
        FORMAT("equations = `x' = v;  v' = 0`; initial = { x = 0; v = 1; }; t_end = 1.2;"
               "events = ({ name = `first`; when = `x > 1`; set = `%s`; },"
               "          { name = `second`; when = `x > 1`; set = `%s`; });"
               "output = { rows = `events`; columns = [`solver.event`]; };",
               first, second);
    return column_text(run(config, FORMAT("-s method=%s", method)), "solver.event");
}

// The second brings x nearer to 1 and turns it, as a bounce would. But x is then 1.5.
Test(simultaneous_events, that_leave_the_boundary_are_no_bounce) {
    FOR_EACH_ADAPTIVE_METHOD(method)
        cr_expect_str_eq(firings(*method, "x = -1; v = -1", "x = 1.5; v = 1"), "first second");
}

Test(simultaneous_events, that_turn_the_motion_twice_let_it_pass) {
    FOR_EACH_ADAPTIVE_METHOD(method)
        cr_expect_str_eq(firings(*method, "v = -v", "v = -2*v"), "first second");
}
