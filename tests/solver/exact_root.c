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

// Written out, each of these is only rounding for a while around its root.
Test(exact_root, that_is_flat_and_noisy_is_passed) {
    static const struct {
        const char *rate;
        double integral;
    } table[] = {{"abs(t^3 - 3*t^2 + 3*t - 1)", 4.25}, {"max(t^3 - 3*t^2 + 3*t - 1, 0)", 4},
                 {"t^3 - 3*t^2 + 3*t > 1", 2},         {"cos(t) + t^2/2 > 1", 3},
                 {"sin(t)^2 + cos(t)^2 > 1", 0},       {"sin(t)^2 + cos(t)^2 <= 1", 3},
                 {"sign(t - 1 - sin(t - 1))", 1}};
    FOR_EACH_OF(options, "", "-s method=bdf", "-s t_start=3 -s t_end=0") {
        for (size_t i = 0; i < COUNT_OF(table); i++) {
            const Output output = run(
                FORMAT("equations = `y' = %s`; initial = { y = 0; }; t_end = 3;", table[i].rate),
                *options);
            // Doubles cannot place the flattest of these roots more closely.
            EXPECT_NEAR(fabs(number_at(output, -1, "y")), table[i].integral, 2e-3);
        }
    }
}

Test(exact_root, that_is_flat_and_noisy_fires_an_event_once) {
    FOR_EACH_OF(condition, "t^3 - 3*t^2 + 3*t > 1", "t^3 - 3*t^2 + 3*t >= 1", "cos(t) + t^2/2 > 1",
                "sin(t - 1) < t - 1")
        cr_expect_eq(run(FORMAT("equations = `y' = 1`; initial = { y = 0; }; t_end = 3; events = "
                                "({ when = `%s`; });",
                                *condition),
                         "-s output.rows=events")
                         .rows,
                     1, "%s", *condition);
}

// Rounding puts x exactly on the level and then back behind it only once in thousands of crossings.
Test(exact_root, is_crossed_only_once) {
    cr_expect_eq(rows_with("{ when = `x == 0.1865`; }"),
                 rows_with("{ when = `x > 0.1865`; }, { when = `x < 0.1865`; }"));
}

// The rate is 0, so the steps are long, and the equality has 3,000 roots that change nothing.
Test(exact_root, thousands_in_one_step_leave_the_caller_room_to_stop) {
    Runner *runner =
        runner_of("equations = `x' = sin(pi*t) == x`; initial = { x = 0.5; }; t_end = 3000;");
    runner_start(runner);
    double before = 0;
    while (trajectory_next(&runner->run.trajectory) == NEXT_POINT) {
        cr_assert(runner->run.trajectory.point.t - before < 300);
        before = runner->run.trajectory.point.t;
    }
    cr_expect(runner->run.trajectory.point.t == 3000);
    EXPECT_NEAR(runner->run.trajectory.point.y[0], 0.5, 1e-9);
}

// Near y = t the inner comparison is all rounding, and the outer one jumps with it.
Test(exact_root, in_noise_on_the_state_takes_bounded_work) {
    Runner *runner = runner_of("equations = `y' = 4e7*(y*(y - sin(t)) + 44 < 4424444e7*(y - t) + "
                               "44442444 - sin(t)) + 44 < 444440.1*y`;"
                               "initial = { y = 0.5; }; t_end = 1; method = `bdf`;");
    runner_start(runner);
    while (trajectory_next(&runner->run.trajectory) == NEXT_POINT)
        continue;
    cr_expect_lt(runner->run.trajectory.instants.switches.evaluations, 1000000);
}
