#include "support/support.h"

SUITE(sliding);

// Each was solved on paper. `end` has the states at t_end, in the order of their equations.
typedef struct {
    const char *equations, *initial;
    double t_end, end[3];
    const char *more;
} Solved;

typedef struct {
    const char *settings;
    double tolerance; // that the method's order allows at this step or rtol
    bool is_explicit;
} Variant;

static const Variant variants[] = {
    {"", 2e-6, false},
    {"method = `rodas5p`;", 2e-6, false},
    {"method = `dop853`;", 2e-6, true},
    {"method = `bdf`;", 1e-4, false},
    {"method = `rkf45`;", 1e-4, true},
    {"method = `bdf2`; rtol = 1e-6;", 1e-3, false},
    {"method = `be-filter`; rtol = 1e-4;", 5e-3, false},
    {"tol = 1e-5;", 1e-3, false},
    {"step = 0.003;", 1e-3, false},
    {"step = 0.003; newton = `linear`;", 1e-3, false},
    {"step = 0.003; method = `be`;", 5e-2, false},
    {"step = 0.003; method = `leapfrog`;", 5e-3, true},
};

static void expect_solved(const Solved *table, size_t count, bool needs_implicit) {
    for (const Solved *it = table; it < table + count; it++) {
        for (const Variant *variant = variants; variant < variants + COUNT_OF(variants);
             variant++) {
            if (needs_implicit && variant->is_explicit)
                continue;
            Runner *runner = runner_of(
                FORMAT("equations = `%s`; initial = { %s; }; t_end = %.17g; max_steps = 1e5; %s %s",
                       it->equations, it->initial, it->t_end, it->more ? it->more : "",
                       variant->settings));
            const double *y = integrate(runner);
            for (size_t i = 0; i < runner->run.trajectory.stepper.workspace.system->size; i++)
                cr_expect(fabs(y[i] - it->end[i]) <= variant->tolerance * fmax(1, fabs(it->end[i])),
                          "%s\n%s\nstate %zu is %.12g, not %.12g", it->equations, variant->settings,
                          i, y[i], it->end[i]);
        }
    }
}

Test(sliding, friction_sticks_however_it_is_spelt) {
    static const Solved table[] = {
        {"x' = v; v' = 1 - 2*sign(v)", "x = 0; v = 1", 4, {0.5, 0}},
        {"x' = v; v' = 1 + if(v > 0, -2, if(v < 0, 2, 0))", "x = 0; v = 1", 4, {0.5, 0}},
        {"x' = v; v' = 1 - 2*v/abs(v)", "x = 0; v = 1", 4, {0.5, 0}},
        {"x' = v; v' = 1 - 2*abs(v)/v", "x = 0; v = 1", 4, {0.5, 0}},
        {"x' = v; v' = 1 - 2*(3*v > 0) + 2*(-v > 0)", "x = 0; v = 1", 4, {0.5, 0}},
        {"x' = v; v' = 1 - if(abs(v) > 0, 2*v/abs(v), 0)", "x = 0; v = 1", 4, {0.5, 0}},
        {"x' = v; v' = if(v != 0, -2*abs(v)/v, 0) - 1", "x = 0; v = -1", 4, {-0.5, 0}},
        // The force is exactly as large as the friction can hold.
        {"x' = v; v' = 2 - 2*sign(v)", "x = 0; v = -1", 4, {-0.125, 0}},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, ends_when_one_side_lets_go) {
    const Solved table[] = {
        {"x' = v; v' = t - 2*sign(v)", "* = 0", 4, {4.0 / 3, 2}},
        {"v' = t + 2*sign(v)", "v = 1", -4, {2}},
        {"s = sign(x^2 + y^2 - 1); x' = -y - s*x + t/4*x; y' = x - s*y + t/4*y",
         "x = 1; y = 0",
         6,
         {exp(0.5) * cos(6), exp(0.5) * sin(6)}},
    };
    expect_solved(table, COUNT_OF(table), false);
}

// Filippov's solution would break away at t = 2.
Test(sliding, keeps_a_rule_for_sticking_however_it_is_spelt) {
    static const Solved table[] = {
        {"v' = if(v == 0 and t < 3, 0, t - 2*sign(v))", "v = 1", 4, {1.5}},
        {"v' = if(abs(v) > 0 or t > 3, t - 2*sign(v), 0)", "v = 1", 4, {1.5}},
        {"v' = if(v > 0, t - 2, if(v < 0, t + 2, if(t < 3, 0, t - 2)))", "v = 1", 4, {1.5}},
        {"v' = t - if(v > 0, 2, if(v < 0, -2, if(t < 3, t, 2)))", "v = 0", 4, {1.5}},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, a_clock_can_count_the_time_that_is_spent_stuck) {
    const Solved table[] = {
        {"v' = t - 2*sign(v); S' = v == 0; W' = abs(v) > 0",
         "v = 1; * = 0",
         4,
         {2, sqrt(2), 4 - sqrt(2)}},
        {"v' = t - 2*sign(v); S' = v == 0", "* = 0", 4, {2, 2}},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, surfaces_that_only_touch_come_apart) {
    const Solved table[] = {
        {"v' = -4*sign(v) - 3*sign(v - 1 + cos(t))", "v = 0", 2, {0}},
        {"v' = -sign(v) - 3*sign(v - 1 + cos(t))", "v = 0", 2, {1 - cos(2)}},
        {"v' = -4*sign(v) - 3*sign(v - w); w' = t", "* = 0", 2, {0, 2}},
        {"v' = -sign(v) - 3*sign(v - w); w' = t", "* = 0", 1.5, {1.125, 1.125}},
        {"v' = t - 3*sign(v); z' = v < t^2", "* = 0", 2, {0, 2}},
        {"v' = 1 - 2*sign(v); z' = sign(v*cos(t))", "* = 0", PI, {0, 0}},
        {"v' = 1 - 2*sign(v); z' = 0",
         "* = 0",
         6,
         {0, 3},
         "events = ({ when = `v < t^2*(t - 3)`; set = `z = t`; });"},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, a_switch_that_holds_a_sliding_one_has_a_branch_on_each_side) {
    static const Solved table[] = {
        {"v' = 1 - 2*sign(v); u' = min(t*sign(v), 0.5)", "* = 0", 2, {0, 0.15625}},
        {"u = min(3, 2*(t + 1)*(v > 0)); v' = t + 1 - u",
         "v = 0",
         5,
         {4.5},
         "events = ({ when = `u > 100`; });"},
    };
    expect_solved(table, COUNT_OF(table), false);
}

// Rounding in a state that has always been zero would be followed as if it were a signal.
Test(sliding, what_is_stuck_from_the_start_stays_exactly_still) {
    FOR_EACH_OF(equations, "x' = v; v' = t - 12*sign(v)",
                "f = 1.9*sign(v - u); u' = 2*(0.6*sin(t) - 0.7*sign(u) + f); v' = -f/2; x' = v",
                "x' = v; v' = y - 2*x - 0.7*sign(v); y' = u; u' = t/10 + x - 2*y - 0.7*sign(u)") {
        FOR_EACH_ADAPTIVE_METHOD(method) {
            const Output output =
                run(FORMAT("equations = `%s`; initial = { * = 0; }; t_end = 10; max_steps = 500;"
                           "output = { columns = `min.x, max.x`; rows = `last`; };",
                           *equations),
                    FORMAT("-s method=%s", *method));
            cr_expect_str_eq(output.out, "min.x,max.x\n0,0\n", "%s\n%s", *equations, output.out);
            cr_expect_str_empty(output.err);
        }
    }
}

Test(sliding, hides_no_value_that_is_missing) {
    FOR_EACH_OF(model, "equations = `v' = sqrt(1 - t) - 2*sign(v)`;",
                "equations = `v' = -sqrt(1 - t)`; nonnegative = `v`;")
        expect_exit(befint("run", FORMAT("%s initial = { v = 0; }; t_end = 2;", *model), ""), 1,
                    "NaN");
}

Test(sliding, friction_in_a_plane_is_refused_and_does_not_hang) {
    expect_exit(
        befint("run",
               "equations = `n = hypot(u, v); u' = 0.3 - if(n > 0, u/n, 0);"
               "v' = -if(n > 0, v/n, 0)`; initial = { * = 1; }; t_end = 5; max_steps = 1e4;",
               ""),
        1, "chatters");
}

Test(sliding, follows_a_surface_that_is_curved_or_moves) {
    const Solved table[] = {
        {"s = sign(x^2 + y^2 - 1); x' = -y - s*x + x/2; y' = x - s*y + y/2",
         "x = 0.5; y = 0",
         6,
         {cos(6), sin(6)}},
        {"v' = -2*sign(v - sin(t)); x' = v", "* = 0", 5, {sin(5), 1 - cos(5)}},
        {"T' = 3*(T < if(t < 5, 1, 2)) - 1; z' = T", "* = 0", 10, {2, 14.5}},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, mixes_every_rate_that_holds_the_switch) {
    const Solved table[] = {
        {"on = T < 20; T' = (10 - T)/5 + 4*on; E' = on",
         "T = 10; E = 0",
         10,
         {20, 5 + 2.5 * log(2)}},
        {"x' = 2.5 - floor(x); z' = floor(x)", "x = 2; z = 0", 5, {3, 11.5}},
        // The two sides are mixed last, with weights of 3/4 and 1/4.
        {"v' = 0.5 - sign(v); z' = sign(v)^2 + (v > 0)", "* = 0", 4, {0, 7}},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, several_switches_slide_at_once) {
    static const Solved table[] = {
        {"a' = 0.5 - sign(a); b' = t/2 - 2*sign(b)", "* = 1", 6, {0, 1}},
        {"a' = -sign(a - b); 2*b' = sign(a - b)", "a = 3; b = 0", 5, {1, 1}},
        {"y' = sign(t/2 - y); z' = 0.4*sign(y - z)", "* = 0", 4, {2, 1.6}},
        // One block on another: the lower breaks away at t = 1, and the upper slips from t = 5.
        {"a' = t - sign(a) - 2*sign(a - b); b' = 2*sign(a - b)", "* = 0", 7, {10, 8}},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, works_with_events) {
    static const Solved table[] = {
        {"x' = v; v' = -sign(v)",
         "x = 0; v = 1",
         9,
         {3, 0},
         "events = ({ at = 3; set = `v = 2`; }, { at = 6; set = `v = -1; x = x + 1`; });"},
        {"f = -2*sign(v); v' = 1 + f; z' = 0",
         "v = 1; z = 0",
         5,
         {0, -1},
         "events = ({ at = 3; set = `z = f`; });"},
        {"v' = t - 2*sign(v); z' = 0",
         "v = -0.5; z = 0",
         5,
         {4.5, 2},
         "events = ({ when = `v > 0`; set = `z = t`; });"},
        {"f = -2*sign(b); a' = 1 - 2*sign(a); b' = 1 + f; z' = 0",
         "* = 0",
         3,
         {0, 0, -1},
         "events = ({ at = 1; set = `a = 1`; }, { at = 1; set = `z = f`; });"},
        // At a late time, to put v back on the surface would move x back over the threshold.
        {"s = sign(v - sin(t - 400)); v' = cos(t - 400) + 0.5 - s; x' = 0.1 + 0.3*s; n' = 0",
         "* = 0",
         405,
         {-0.9589242746631385, 1.25, 1},
         "t_start = 400; events = ({ when = `x > 0.3`; set = `n = n + 1`; });"},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, works_with_a_state_held_at_zero) {
    static const Solved table[] = {
        {"h' = 2*(t > 3) - 1; v' = h - 2*sign(v)",
         "h = 1; v = 0",
         7,
         {4, 2},
         "nonnegative = [`h`];"},
        {"s = sign(v - sin(t)); v' = cos(t) + 0.5 - s; x' = 0.3*s - 0.25",
         "v = 0; x = 0.35",
         5,
         {-0.9589242746631385, 0},
         "nonnegative = `x`;"},
        // The powers have an infinite slope where x arrives.
        {"x' = 0.57*sqrt(x) - x^0.3 - 0.1", "x = 0.7", 10, {0}, "nonnegative = `x`;"},
    };
    expect_solved(table, COUNT_OF(table), false);
}

Test(sliding, a_power_leaves_zero_just_past_a_kink) {
    Runner *runner =
        runner_of("equations = `x' = 0.3*max(0, y - 0.5) - x^0.3; y' = 1.4*(t < 0.5)`;"
                  "initial = { * = 0; }; t_end = 4; nonnegative = `*`; max_steps = 1e4;");
    EXPECT_NEAR(integrate(runner)[0], pow(0.06, 1 / 0.3), 1e-10);
}

Test(sliding, works_with_constraints_and_stiffness) {
    static const Solved table[] = {
        {"x' = v; v' = z - 2*sign(v); z: z^3 + z = 2", "x = 0; v = 1; z = 0", 4, {0.5, 0, 1}},
        {"x' = 2*(z < 2) - 1; w' = x; z: z = x^3 + x", "* = 0", 4, {1, 3.5, 2}},
        {"x' = 3*(z < 2) - 1.5; z: z = x + t/2", "* = 0", 4, {0, 2}},
        {"v' = t/2 - 2*z; z: z = sign(v)", "* = 1", 3, {0, 0.75}},
        {"v' = t - 2*z; z: z = sign(v)", "* = 0", 4, {2, 1}},
        {"v' = y - 2*sign(v); y' = 1e5*(t - y)", "* = 0", 4, {2 - 2e-5, 4 - 1e-5}},
    };
    expect_solved(table, COUNT_OF(table), true);
}

Test(sliding, takes_steps_as_long_as_a_smooth_problem_does) {
    FOR_EACH_OF(equations, "v' = sin(t) - 2*sign(v); z' = cos(t)",
                "v' = t/20 - 2*z; z: z = sign(v)") {
        Runner *runner = runner_of(FORMAT(
            "equations = `%s`; initial = { * = 1; }; t_end = 20; method = `rodas5p`;", *equations));
        EXPECT_NEAR(integrate(runner)[0], 0, 1e-12);
        cr_expect_lt(trajectory_work(&runner->run.trajectory)->steps, 150, "%s", *equations);
    }
}

// Stuck for so long, the steps are far longer than the pulse. It exceeds the friction for
// |t - 70| < w, and the block then stops again.
Test(sliding, a_short_pulse_breaks_it_away) {
    const double w = 0.5 * sqrt(log(1.5)), fastest = 1.5 * sqrt(PI) * erf(2 * w) - 4 * w;
    const Output output = run("equations = `v' = 3*exp(-((t - 70)/0.5)^2) - 2*sign(v)`;"
                              "initial = { v = 0; }; t_end = 100;"
                              "output = { columns = `v, max.v`; rows = `last`; };",
                              "");
    EXPECT_NEAR(number_at(output, 0, "max.v"), fastest, 1e-6);
    cr_expect_eq(number_at(output, 0, "v"), 0);
}

Test(sliding, follows_a_short_pulse_in_the_surface) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        Runner *runner =
            runner_of(FORMAT("equations = `x' = y; y' = 2*sign(exp(-((t - 37)/0.5)^2) - y)`;"
                             "initial = { * = 0; }; t_end = 100; method = `%s`;",
                             *method));
        EXPECT_NEAR(integrate(runner)[0], sqrt(PI) / 2, 1e-4);
    }
}

Test(sliding, a_summary_never_sees_the_side_that_is_not_reached) {
    const Output output = run("equations = `q = 5*(h > 1); h' = 1 - q; u = sign(t - y); y' = u`;"
                              "initial = { h = 0; y = 0.5; }; t_end = 10;"
                              "output = { columns = `max.q, integral.u`; rows = `last`; };",
                              "");
    EXPECT_NEAR(number_at(output, 0, "max.q"), 1, 1e-9);
    EXPECT_NEAR(number_at(output, 0, "integral.u"), 9.5, 1e-6);
}

// Up to t = 1, y = 0.75 t^2 is below sin(t).
Test(sliding, a_state_that_is_pushed_down_from_the_start_does_not_slow_the_filter) {
    Runner *runner = runner_of("equations = `x' = y - sin(t); y' = 1.5*t`; initial = { * = 0; };"
                               "t_end = 1; nonnegative = `x`; method = `be-filter`; rtol = 1e-4;"
                               "max_steps = 1e4;");
    cr_expect_eq(integrate(runner)[0], 0);
}

// Just after t = 2 pi the rate is positive at zero, but negative at Newton's iterates. The state
// then keeps near the balance of its last two terms with the forcing.
Test(sliding, a_state_that_has_left_zero_is_not_put_back_by_an_iterate) {
    Runner *runner =
        runner_of("equations = `x' = 0.8*sin(t) - 1000*x - x^0.3`; initial = { x = 0; };"
                  "t_end = 7.854; nonnegative = `x`; method = `be-filter`; rtol = 1e-6;"
                  "max_steps = 3e5;");
    const double x = integrate(runner)[0];
    EXPECT_NEAR(1000 * x + pow(x, 0.3), 0.8, 1e-5);
}

Test(sliding, a_helper_shows_the_force_that_holds_up_to_the_moment_it_lets_go) {
    const Output output = run("equations = `friction = -2*sign(v); v' = t + friction`;"
                              "initial = { v = 0; }; t_end = 4;"
                              "output = { columns = `t, friction, max.friction, mean.friction`; };",
                              "");
    for (long row = 0; row < (long)output.rows; row++)
        EXPECT_NEAR(number_at(output, row, "friction"), -fmin(number_at(output, row, "t"), 2),
                    1e-9);
    EXPECT_NEAR(number_at(output, -1, "max.friction"), 0, 1e-9);
    EXPECT_NEAR(number_at(output, -1, "mean.friction"), -1.5, 1e-7);
}

Test(sliding, fails_where_it_is_not_unique) {
    FOR_EACH_OF(equations, "a' = -sign(a); b' = -sign(b)/2; z' = sign(a)*sign(b)",
                "a' = -sign(a) - sign(a - b); b' = -sign(b)/2 + sign(a - b)",
                "a' = (t - 2.5)*sign(a)") {
        expect_exit(befint("run",
                           FORMAT("equations = `%s`; initial = { * = 1; }; t_end = 4;", *equations),
                           ""),
                    1, "not unique");
    }
}

// Block i breaks away at t = i, and its speed is then (t - i)^2/2.
Test(sliding, a_thousand_switches_slide_and_one_more_is_refused) {
    static const char config[] =
        "equations = `v[i]' = t - min(i, 9)*sign(v[i]) for i = 1..n`; parameters = { n = 1000; };"
        "initial = { * = 1e-3; }; t_end = 5; output = { columns = `v_1, v_3, v_9`; rows = `last`; "
        "};";
    const Output output = run(config, "-s verify=never");
    EXPECT_NEAR(number_at(output, 0, "v_1"), 8, 1e-6);
    EXPECT_NEAR(number_at(output, 0, "v_3"), 2, 1e-6);
    cr_expect_eq(number_at(output, 0, "v_9"), 0);
    expect_exit(befint("run", config, "-p n=1001"), 1, "limit is 1000");
}

Test(sliding, a_sweep_gives_the_rows_of_its_runs) {
    static const char config[] =
        "equations = `x' = v; v' = -x - mu*sign(v)`; parameters = { mu = 1; };"
        "initial = { x = 5; v = 0; }; t_end = 40; output = { columns = `x, v`; rows = `last`; };";
    const Output sweep = befint("sweep", config, "-p 'mu=linspace(0.3, 1.9, 17)'");
    cr_assert_eq(sweep.rows, 17, "%s", sweep.err);
    cr_expect_str_eq(sweep.out,
                     befint("sweep", config, "-p 'mu=linspace(0.3, 1.9, 17)' --no-lanes").out);
    for (long row = 0; row < (long)sweep.rows; row++) {
        // Each half swing is a harmonic one about +-mu.
        const double mu = number_at(sweep, row, "mu");
        double x = 5;
        while (fabs(x) > mu + 1e-9)
            x = copysign(2 * mu, x) - x;
        EXPECT_NEAR(number_at(sweep, row, "x"), x, 2e-5);
        EXPECT_NEAR(number_at(sweep, row, "v"), 0, 2e-5);
    }
}

Test(sliding, a_summary_of_a_switch_that_is_only_rounding_ends) {
    FOR_EACH_OF(helper, "sign(x^2 + y^2 - 1)", "sign((x + 1e8) - 1e8 - x)") {
        const Output output =
            run(FORMAT("equations = `x' = -y; y' = x; s = %s`; initial = { x = 1; y = 0; };"
                       "t_end = 10; output = { columns = `mean.s`; rows = `last`; };",
                       *helper),
                "-q");
        cr_expect_leq(fabs(number_at(output, 0, "mean.s")), 1 + 1e-9);
    }
}
