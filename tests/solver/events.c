#include "support/support.h"

SUITE(events);

static const char *const solvers[] = {"",
                                      "-s method=bdf",
                                      "-s method=rodas5p",
                                      "-s method=dop853",
                                      "-s method=rkf45",
                                      "-s step=0.25",
                                      "-s step=0.25 -s method=bdf2",
                                      "-s step=0.25 -s method=be",
                                      "-s step=0.25 -s method=leapfrog",
                                      "-s tol=1e-3",
                                      "-s method=be-filter"};
#define FOR_EACH_SOLVER(solver)                                                                    \
    for (const char *const *(solver) = solvers; (solver) < solvers + COUNT_OF(solvers); (solver)++)

// With f constant between switches, every method is exact.
static void expect_integral(const char *rate, double t_start, double t_end, double integral) {
    FOR_EACH_SOLVER(solver) {
        const Output o = run(
            FORMAT("equations = `y' = %s`; initial = { y = 0; }; t_start = %.17g; t_end = %.17g;",
                   rate, t_start, t_end),
            FORMAT("%s -s output.rows=last", *solver));
        cr_expect(fabs(number_at(o, -1, "y") - integral) < 1e-6 * fabs(integral), "%s gives %s",
                  o.command, o.out);
    }
}

Test(events, no_pulse_is_missed_however_short) {
    expect_integral("2^40*(5 < t < 5 + 2^-40)", 0, 10, 1);
    expect_integral("1e4*(mod(t, 0.7) < 1e-4)", 0, 70, 100);
    expect_integral("1e6*(heaviside(t - 3) - heaviside(t - 3.000001))", 10, 0, -1);
    expect_integral("if(abs(t - 1700000005) < 2^-10, 512, 0)", 1.7e9, 1.7e9 + 8, 1);
    expect_integral("floor(t) + ceil(t/100) + sign(t - 2)", 0, 10, 45 + 10 + 6);
    expect_integral("sin(2*pi*t) > 0.5", 0, 300, 100);
}

// Whichever way the run goes, and whether the condition reads t or a state that follows t. The
// fixed steps are far longer than the stretches on which it holds.
static void expect_brief_integral(const char *rate, double integral) {
    FOR_EACH_OF(solver, "", "-s method=bdf", "-s method=rodas5p", "-s method=dop853",
                "-s method=rkf45", "-s method=be-filter", "-s tol=1e-3", "-s step=40",
                "-s step=40 -s method=bdf2", "-s step=40 -s method=leapfrog") {
        for (int kind = 0; kind < 4; kind++) {
            const int start = kind & 1 ? 1000 : 0;
            const Output o = run(
                FORMAT(
                    "equations = `x' = 1; s = %s; y' = %s`; initial = { x = %d; y = 0; }; "
                    "t_start = %d; t_end = %d; tables = { bump = { x = [0, 700, 701, 702, 1000]; "
                    "y = [0, 0, 1, 0, 0]; between = `cubic`; }; };",
                    kind & 2 ? "x" : "t", rate, start, start, 1000 - start),
                FORMAT("%s -s output.rows=last -s verify=never", *solver));
            cr_expect(fabs(number_at(o, -1, "y") / (start ? -integral : integral) - 1) < 1e-5,
                      "%s gives %s", o.command, o.out);
        }
    }
}

Test(events, a_narrow_peak_of_a_condition_is_found) {
    const double width = 2 * sqrt(log(2));
    expect_brief_integral("exp(-(s - 700)^2) > 0.5", width);
    expect_brief_integral("floor(1.5*exp(-1e10*(s - 700)^2))", 2e-5 * sqrt(log(1.5)));
    expect_brief_integral("1/(1 + (s - 700)^2) > 0.99", 2 * sqrt(1 / 0.99 - 1));
    expect_brief_integral("log((s - 700.1)^2) < -20", 2 * exp(-10));
    // On each side the cubic is 3u^2 - 2u^3, which is a half in the middle.
    expect_brief_integral("bump(s) > 0.5", 1);
}

Test(events, a_narrow_peak_is_found_beside_a_plain_root) {
    // The line is within 1e-3 of -1 under the peak, which is symmetric.
    expect_brief_integral("(s - 900)/200 + 2*exp(-1e4*(s - 700)^2) > 0", 100 + 0.02 * sqrt(log(2)));
}

Test(events, every_crest_of_a_wave_is_found) {
    expect_brief_integral("sin(s) > 0.99999", 159 * 2 * acos(0.99999));
    expect_brief_integral("sin(s) + cos(s) > 1.4142", 160 * 2 * acos(1.4142 / sqrt(2)));
}

Test(events, a_pole_or_a_cut_is_not_taken_for_a_steady_rise) {
    expect_brief_integral("tan(s/10) > 1e4", 32 * 10 * atan(1e-4));
    expect_brief_integral("atan2(sin(s/10), cos(s/10)) > 3.14", 16 * 10 * (PI - 3.14));
}

Test(events, a_brief_kink_is_found) {
    const double half = sqrt(log(2));
    FOR_EACH_ADAPTIVE_METHOD(method)
        EXPECT_NEAR(number_at(run("equations = `y' = max(exp(-(t - 700)^2) - 0.5, 0)`; "
                                  "initial = { y = 0; }; t_end = 1000;",
                                  FORMAT("-s output.rows=last -s method=%s", *method)),
                              -1, "y"),
                    sqrt(PI) * erf(half) - half, 1e-4);
}

// Each undecidable condition has its own ration of work, and so cannot hide the last, brief one.
Test(events, conditions_that_bounds_cannot_decide_take_bounded_work) {
    FOR_EACH_OF(never, "t - t > 0", "sin(t) - sin(t) > 0", "sin(t)^2 + cos(t)^2 > 1 + 1e-9",
                "sin(t) >= 1", "sin(t) + cos(t) >= sqrt(2)", "t^2 - 2*t + 1 < 0",
                "exp(y) > exp(y)") {
        const Output o = run(FORMAT("equations = `y' = (%s) + (exp(-(t - 700)^2) > 0.5)`; "
                                    "initial = { y = 0; }; t_end = 1000;",
                                    *never),
                             "-s output.rows=last -s verify=never");
        EXPECT_NEAR(number_at(o, -1, "y"), 2 * sqrt(log(2)), 1e-5);
    }
}

Test(events, a_fixed_step_is_split_and_its_grid_goes_on) {
    const Output o = run("equations = `y' = (t > 0.25) + (t > 0.3) + (mod(t, 0.2) < 0.1) - y`; "
                         "initial = { y = 0; }; t_end = 0.7; step = 0.1; method = `be`;",
                         "");
    cr_expect_str_eq(column_text(o, "t"), "0 0.1 0.2 0.25 0.3 0.4 0.5 0.6 0.7");
    EXPECT_NEAR(number_at(o, 3, "y"), (0.1 / 1.1 / 1.1 + 0.05) / 1.05, 1e-15);
}

Test(events, a_sliver_of_a_step_does_not_mislead_the_filter) {
    const Output o = run(
        "equations = `y' = 1e6*((t > 0.099999) - y)`; initial = { y = 0; }; t_end = 2; step = 0.1;",
        "");
    for (long i = 0; i < (long)o.rows; i++)
        cr_assert(number_at(o, i, "y") < 1.5);
}

static void expect_firings(const char *events, double t_end, const char *names,
                           const double times[static 8]) {
    FOR_EACH_SOLVER(solver) {
        const Output o = run(
            FORMAT(
                "equations = `y' = 1`; parameters = { n = 0; }; initial = { y = 0; }; t_end = %g; "
                "events = (%s); output = { rows = `events`; columns = `t,n,solver.event`; };",
                t_end, events),
            *solver);
        cr_assert_str_eq(column_text(o, "solver.event"), names, "%s gives %s", o.command, o.out);
        for (size_t i = 0; i < o.rows && i < 8; i++)
            EXPECT_NEAR(number_at(o, (long)i, "t"), times[i], 1e-11);
    }
}

Test(events, roots_on_a_boundary_at_the_start_and_at_the_end_fire_once) {
    expect_firings("{name=`a`; when=`t > 0.5`}, {name=`b`; at=0.5}, {name=`c`; when=`t >= 0.5`}, "
                   "{name=`d`; when=`t == 0.5`}, {name=`e`; when=`t >= 1`}, {name=`never`; when=`t "
                   "> 1 or y >= 0`}, {name=`f`; at=[1, 0, 7]}",
                   1, "f a b c d e f", (double[8]){0, 0.5, 0.5, 0.5, 0.5, 1, 1});
    expect_firings("{name=`a`; when=`y > 0.5`; set=`n = n + 1`}, {name=`never`; when=`y == 0`}", 1,
                   "a", (double[8]){0.5});
}

Test(events, roots_a_rounding_unit_apart_keep_their_order) {
    expect_firings("{name=`b`; at=`0.1 + 0.2`; set=`n = 1`}, {name=`a`; at=0.3}, {name=`d`; "
                   "when=`t >= 0.7000000000000001`}, {name=`c`; when=`t >= 0.7`}",
                   1, "a b c d", (double[8]){0.3, 0.3, 0.7, 0.7});
}

Test(events, coincident_roots_all_fire_even_if_the_first_resets) {
    expect_firings("{name=`a`; when=`y >= 0.4`; set=`y = 0`}, {name=`b`; when=`y > 0.4`}", 1,
                   "a b a b", (double[8]){0.4, 0.4, 0.8, 0.8});
}

Test(events, a_pair_of_roots_inside_a_step_is_found) {
    expect_firings("{name=`p`; when=`(y - 0.6)^2 < 1e-8`}, {name=`q`; when=`abs(t - 0.3) < 1e-12`}",
                   1, "q p", (double[8]){0.3, 0.5999});
}

Test(events, a_brief_condition_fires_its_event) {
    const double half = 1e-3 * sqrt(log(2));
    expect_firings("{name=`a`; when=`exp(-1e6*(t - 7.1 - n)^2) > 0.5`; set=`n = 2`}, "
                   "{name=`b`; when=`exp(-1e6*(y - 8.1)^2) > 0.5`}, "
                   "{name=`c`; when=`0*y + 1 < 2*exp(-1e6*(t - 3.1)^2)`}",
                   10, "c a b a", (double[8]){3.1 - half, 7.1 - half, 8.1 - half, 9.1 - half});
    expect_firings("{name=`a`; when=`exp(-1e6*(t + 7.1)^2) > 0.5`}", -10, "a",
                   (double[8]){half - 7.1});
}

Test(events, repeats_run_either_way_and_reach_the_end) {
    expect_firings(
        "{name=`a`; at=0.6; every=0.3}, {name=`b`; when=`y == -0.5`}, {name=`c`; when=`t <= -1`}",
        -1, "a a b a a c", (double[8]){0, -0.3, -0.5, -0.6, -0.9, -1});
    expect_firings("{name=`a`; every=`1/3`}, {name=`m`; when=`mod(t, 0.4) == 0`}", 1, "a a m a m a",
                   (double[8]){0, 1. / 3, 0.4, 2. / 3, 0.8, 1});
}

Test(events, one_event_can_set_off_another_at_the_same_instant) {
    expect_firings("{name=`b`; when=`n == 1`; stop=true}, {name=`a`; at=0.4; set=`n = 1`}, "
                   "{name=`never`; at=0.5}",
                   1, "a b", (double[8]){0.4, 0.4});
}

Test(events, right_sides_are_read_first_and_rows_show_both_sides) {
    const char config[] = "equations = `u[i]' = 0 for i = 1..2; h = 2*k`; parameters = { k = 1; }; "
                          "initial = { u = [1, 2]; }; t_end = 1; step = 0.5;"
                          "events = ({ at = [0.25, 1]; set = `u[i] = u[3 - i] for i = 1..2; k = "
                          "u_1 + k`; }); output = { columns = `t,u,h,solver.event`; };";
    cr_expect_str_eq(
        run(config, "--no-header").out,
        "0,1,2,2,\n0.25,1,2,2,\n0.25,2,1,4,event1\n0.5,2,1,4,\n1,2,1,4,\n1,1,2,8,event1\n");
    cr_expect_str_eq(column_text(run(config, "-s output.every=0.25"), "h"), "2 4 4 4 8");
}

// y falls to 1/2, is doubled, and from t = 1.23 on falls twice as fast, never again as far.
static const char relay_race[] =
    "equations = `y' = -y*(1 + (t > 1.23)); z' = abs(y - 0.75)`; initial = { y = 1; z = 0; }; "
    "t_end = 1.3; events = ({ when = `y < 0.5`; set = `y = 2*y`; });";

// The error depends on where in their steps the events fall, so this is the worst over many steps.
static double worst_error(const char *method, int steps) {
    const Output o =
        befint("sweep", relay_race,
               FORMAT("-s method=%s -s 'step=linspace(1/%d, 1.1/%d, 30)'", method, steps, steps));
    double worst = 0;
    for (long i = 0; i < 30; i++)
        worst = larger(worst, fabs(number_at(o, i, "y") - 2 * exp(-1.37)));
    return worst;
}

Test(events, each_method_keeps_its_order_across_switches_and_events) {
    static const char *const names[] = {"be", "be-filter", "bdf2", "leapfrog -s nu=0"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        EXPECT_NEAR(log2(worst_error(names[i], 128) / worst_error(names[i], 2048)) / 4, i ? 2 : 1,
                    0.1);
    FOR_EACH_ADAPTIVE_METHOD(method)
        EXPECT_NEAR(
            number_at(run(relay_race, FORMAT("-s rtol=1e-11 -s atol=1e-12 -s method=%s", *method)),
                      -1, "y"),
            2 * exp(-1.37), 1e-9);
}

Test(events, rows_before_a_switch_are_interpolated_on_the_old_branch) {
    FOR_EACH_SOLVER(solver) {
        const Output o = run(
            "equations = `x' = 1; y' = if(x < 7, 1, -5); z' = if(t < 3, 1, -5); w' = k`; "
            "parameters = { k = 1; }; initial = { * = 0; }; t_end "
            "= 10; events = ({ at = 5; set = `k = -5`; }); output = { times = [2.9, 4.9, 6.9]; };",
            *solver);
        EXPECT_NEAR(number_at(o, 0, "z"), 2.9, 1e-12);
        EXPECT_NEAR(number_at(o, 1, "w"), 4.9, 1e-12);
        EXPECT_NEAR(number_at(o, 2, "y"), 6.9, 1e-12);
    }
}

Test(events, a_ball_never_falls_through_the_floor) {
    static const char *const rules[] = {
        "when = `y < 0`; set = `v = -0.8*v`",      "when = `y <= 0`; set = `y = 0; v = -0.8*v`",
        "when = `y == 0`; set = `v = 0.8*abs(v)`", "when = `y < 0 and v < 0`; set = `v = -0.8*v`",
        "when = `y < 0`; set = `v = 0`",           "when = `y < 0`; set = `v = -v/1e4`"};
    for (size_t r = 0; r < COUNT_OF(rules); r++) {
        FOR_EACH_SOLVER(solver) {
            const Output o =
                befint("run",
                       FORMAT("equations = `y' = v; v' = -0.01`; initial = { y = 1; v = 0; }; "
                              "t_end = 500; events = ({ name = `bounce`; %s; });",
                              rules[r]),
                       FORMAT("%s -s output.rows=last", *solver));
            expect_exit(o, 1, "'bounce' piles up");
            cr_expect(fabs(number_at(o, -1, "y")) < 1e-2 &&
                          number_at(o, -1, "t") < 9.01 * sqrt(200),
                      "%s gives %s", o.command, o.out);
        }
    }
}

// The twisting controller spirals in to the origin, with infinitely many switches before t = 3.16.
Test(events, chatter_ends_promptly_and_names_the_switch) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        const Output o = befint("run",
                                "equations = `x' = v; v' = -2*sign(x) - sign(v)`; t_end = 6;"
                                "initial = { x = 0.5; v = 0; }; output = { rows = `last`; };",
                                FORMAT("-s method=%s", *method));
        expect_exit(o, 1, "sign\\([xv]\\) chatters");
        // The speed at x = 0 is 1 at first, and shrinks by sqrt(3) in each half turn.
        EXPECT_NEAR(number_at(o, -1, "t"), 1 + (1 / 3. + 1 / sqrt(3)) / (1 - 1 / sqrt(3)), 1e-3);
    }
}

Test(events, harmless_kinks_and_branches_without_a_value_go_through) {
    static const struct {
        const char *equations;
        double y;
    } table[] = {{"c' = -5*c; y' = max(c, 0) + abs(c) + if(c > 0, c, 0)", 1.6},
                 {"c' = -sqrt(max(c, 0)); y' = c", 5. / 3},
                 {"c' = -(c > 0); y' = sqrt(abs(c))", 5. / 3},
                 {"c' = if(c > 0, -sqrt(c), 0); y' = c", 5. / 3},
                 {"c' = -sign(c)*sqrt(abs(c)); y' = c", 5. / 3},
                 {"a' = b - a; b' = a - b + (t < 1); y' = max(a - b, 0) + if(a > b, a - b, 0)", 1}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        FOR_EACH_ADAPTIVE_METHOD(method)
            EXPECT_NEAR(
                number_at(
                    run(FORMAT("equations = `%s`; initial = { * = 1; }; t_end = 30; method = `%s`;",
                               table[i].equations, *method),
                        "-s output.rows=last"),
                    -1, "y"),
                table[i].y, 1e-4);
}

Test(events, bad_events_are_refused) {
    static const char *const table[][2] = {
        {"{ when = `y`; }", "condition"},
        {"{ set = `y = 1`; }", "never fires"},
        {"{ at = 1; when = `y > 1`; }", "not both"},
        {"{ at = 1; sett = `y = 1`; }", "mean 'set'"},
        {"{ at = 1; set = `h = 1`; }", "only states and parameters"},
        {"{ at = 1; set = `N = 1`; }", "range depends"},
        {"{ at = 1; set = `y = 1; y = 2`; }", "twice"},
        {"{ at = 1; every = 0; }", "positive"},
        {"{ at = 0; every = 1e-300; }", "too fast"},
        {"{ at = 1; stop = `yes`; }", "true or false"},
        {"{ at = 1; name = `a\\n`; }", "control"},
        {"{ at = 1; name = `a`; }, { at = 2; name = `a`; }", "two events"},
        {"1", "group"}};
    const char model[] = "equations = `y' = h; h = sum(i for i = 1..N)`; parameters = { N = 2; }; "
                         "initial = { y = 0; }; t_end = 2;";
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(befint("run", FORMAT("%s\nevents = (%s);", model, table[i][0]), ""), 2,
                    FORMAT("m.cfg:2: .*%s", table[i][1]));
    expect_exit(
        befint("run",
               FORMAT("%s events = ({ name = `kick`; at = 1; set = `y = log(-y)`; });", model), ""),
        1, "t = 1 .*'kick'.*log\\(-3\\)");
}

Test(events, a_delay_may_end_inside_the_step_that_it_began_in) {
    expect_firings(
        "{ name = `a`; when = `y > 1.1`; delay = 0.01; }, "
        "{ name = `b`; when = `y == 2`; delay = `y/2`; }, { name = `c`; at = 1; delay = 3; }",
        4, "a b c", (double[8]){1.11, 3, 4});
    expect_firings("{ name = `a`; when = `y < -1.1`; delay = 0.01; }, { name = `b`; every = 1; "
                   "delay = 0.5; until = -2; }",
                   -4, "b a b", (double[8]){-0.5, -1.11, -1.5});
}

Test(events, at_start_and_a_delay_that_triggers_itself) {
    expect_firings(
        "{ name = `a`; when = `y < 1`; at_start = true; }, { name = `b`; when = `y < 1`; }, "
        "{ name = `c`; when = `y > 1`; at_start = true; count = 1; }",
        2, "a c", (double[8]){0, 1});
    expect_firings("{ name = `up`; when = `n == 0`; at_start = true; delay = 1; set = `n = 1`; }, "
                   "{ name = `down`; when = `n == 1`; set = `n = 0`; }",
                   2, "up down up down", (double[8]){1, 1, 2, 2});
}

Test(events, one_firing_can_call_off_another_or_change_its_turn) {
    expect_firings("{ name = `a`; when = `y > 1 and n == 0`; persistent = false; }, "
                   "{ name = `b`; when = `y > 1`; priority = 1; }, "
                   "{ name = `c`; when = `y == 1`; priority = `2*n`; persistent = false; }, "
                   "{ name = `d`; when = `y >= 1`; priority = 3; set = `n = 1`; }",
                   2, "d c b", (double[8]){1, 1, 1});
}

static const char circle[] =
    "equations = `y' = 1`; parameters = { n = 0; m = 0; most = 3; }; initial = { y = 0; }; t_end = "
    "2; "
    "output = { rows = `last`; columns = `n`; }; events = ("
    "{ name = `a`; when = `y > 1 and n == m and n < most`; set = `n = n + 1`; repeats = %s; }, "
    "{ name = `b`; when = `n > m`; set = `m = n`; repeats = true; });";

Test(events, repeats_within_an_instant_must_be_asked_for_and_have_a_limit) {
    cr_expect_eq(number_at(run(FORMAT(circle, "false"), ""), 0, "n"), 1);
    cr_expect_eq(number_at(run(FORMAT(circle, "true"), ""), 0, "n"), 3);
    expect_exit(befint("run", FORMAT(circle, "true"), "-p most=1e9"), 1,
                "'a' repeats past the limit of 10000");
}

static const char *with_keys(const char *given) {
    return FORMAT(
        "equations = `y' = -y`; parameters = { d = 1; }; initial = { y = 1; }; t_end = 3; "
        "events = ({ name = `e`; set = `y = d*y`; %s }, { at = 1; });",
        given);
}

Test(events, delays_in_a_sweep_and_in_the_check) {
    const Output o =
        befint("sweep", with_keys("when = `y < 0.5`; delay = `d`; values = `trigger`; count = 1;"),
               "-p d=1,-1,2 -j1 -s verify=always --stats");
    cr_expect_str_eq(column_text(o, "status"), "ok delay ok");
    EXPECT_NEAR(number_at(o, 0, "y"), exp(-2), 1e-5);
    EXPECT_NEAR(number_at(o, 2, "y"), 2 * exp(-1), 1e-5);
    cr_expect_lt(statistic(o, "error"), 1e-4);
}

Test(events, bad_timing_is_explained) {
    expect_exit(befint("run", with_keys("at = 1; delay = `-d`;"), ""), 1,
                "t = 1 .*'e' has a delay of -1");
    expect_exit(befint("run", with_keys("at = 0; delay = `sqrt(-y)`;"), ""), 1,
                "'e' has a delay of nan");
    expect_exit(befint("run", with_keys("at = 1; priority = `sqrt(-y)`;"), ""), 1,
                "'e' has a priority of nan");
    expect_exit(befint("run", with_keys("at = 1; delay = -1;"), ""), 2, "cannot be negative");
    expect_exit(befint("run", with_keys("at = 1; count = 1.5;"), ""), 2, "whole number");
    expect_exit(befint("run", with_keys("at = 1; until = `y`;"), ""), 2, "a constant is needed");
    expect_exit(befint("run", with_keys("at = 1; values = `triger`;"), ""), 2, "trigger");
    expect_exit(befint("run", with_keys("at = 1; at_start = true;"), ""), 2,
                "about an event's condition");
    expect_exit(befint("run", with_keys("at = 1; repeats = 1;"), ""), 2, "true or false");
}
