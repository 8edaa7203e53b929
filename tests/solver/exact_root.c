#include "support/support.h"

SUITE(exact_root);

static size_t rows_with(const char *events) {
    return run(FORMAT("equations = `x' = 2*cos(2*t) - x - x^3`; initial = { x = 0; };"
                      "t_end = `2500*pi`; events = (%s, { every = 1.3; set = `x = x`; });"
                      "output = { rows = `events`; columns = [`solver.event`]; };",
                      events),
               "-q -s method=dop853")
        .rows;
}

// Rounding puts x exactly on the level and then back behind it only once in thousands of crossings.
Test(exact_root, is_crossed_only_once) {
    cr_expect_eq(rows_with("{ when = `x == 0.1865`; }"),
                 rows_with("{ when = `x > 0.1865`; }, { when = `x < 0.1865`; }"));
}
