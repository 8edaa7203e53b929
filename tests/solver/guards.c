#include "solver/guards/guards.h"
#include "support/support.h"

SUITE(guards);

// Ready for its first step.
static Stepper *stepper_with(const char *equations, const char *keys, bool strict) {
    Runner *runner = runner_of(FORMAT("equations = `%s`; t_end = 1000; %s", equations, keys));
    Trajectory *trajectory = &runner->run.trajectory;
    runner->setup.settings.strict = strict;
    runner_start(runner);
    cr_assert_eq(
        stepper_restart(&trajectory->stepper, 0, trajectory->point.t, trajectory->point.y, false),
        DONE);
    return &trajectory->stepper;
}

static Stepper *stepper_of(const char *equations, const char *keys) {
    return stepper_with(equations, keys, false);
}

#define FROM(y) "initial = { * = " #y "; };"

// The guards' answer to a step from the state to `y`.
static double judge(Stepper *stepper, double from, double to, const double *y) {
    Workspace *w = &stepper->workspace;
    memcpy(w->candidate.y, y, w->system->size * sizeof *y);
    return guards_judge(&stepper->guards, from, &(PlannedStep){.k = fabs(to - from), .t = to});
}

// As if a step of length 1 had ended at `y`.
static void accept_state(Stepper *stepper, const double *y) {
    Workspace *w = &stepper->workspace;
    memcpy(w->state, y, w->system->size * sizeof *y);
    guards_accept(&stepper->guards, &(PlannedStep){.k = 1, .t = (double)++w->work.steps});
}

// Forcing

#define PULSE "y' = exp(-(t - 700)^2)"

Test(guards, a_step_over_a_pulse_ends_before_it_but_is_not_cut_to_nothing) {
    for (int i = 0; i < 20; i++) {
        const double direction = i % 2 ? 1 : -1, from = 700 - direction * random_between(20, 200),
                     to = 700 + direction * random_between(20, 200);
        Stepper *stepper = stepper_of(PULSE, i % 2 ? FROM(1) : FROM(1) "t_start = 2000;");
        const double k = judge(stepper, from, to, (double[]){1}) * fabs(to - from),
                     gap = fabs(700 - from) - k;
        // What it passes over is within rtol.
        cr_expect(sqrt(PI) / 2 * erfc(gap) < 1e-6 && k > fabs(700 - from) / 3, "%g %g", from, to);
        cr_expect_eq(guards_longest_step(&stepper->guards), k);
    }
}

Test(guards, a_pulse_that_is_elsewhere_or_too_weak_or_resolved_shortens_nothing) {
    const double y[] = {1};
    cr_expect_eq(judge(stepper_of(PULSE, FROM(1)), 0, 690, y), 1);
    cr_expect_eq(judge(stepper_of(PULSE, FROM(1)), 710, 1000, y), 1);
    cr_expect_eq(judge(stepper_of(PULSE, FROM(1)), 699.5, 700.5, y), 1);
    cr_expect_eq(judge(stepper_of(PULSE "*1e-12", FROM(1)), 0, 1000, y), 1);
    cr_expect_eq(judge(stepper_of(PULSE "*(t > 2000)", FROM(1)), 0, 1000, y), 1);
}

Test(guards, a_state_with_a_fixed_rate_counts_as_time_and_in_a_strict_run_any_state) {
    const double y[] = {0, 1000};
    const char *steady = "y' = exp(-(x - 700)^2); x' = 1",
               *other = "y' = exp(-(x - 700)^2); x' = 1 - y";
    cr_expect_lt(judge(stepper_of(steady, FROM(0)), 0, 1000, y), 0.7);
    cr_expect_lt(judge(stepper_with(other, FROM(0), true), 0, 1000, y), 0.7);
}

Test(guards, a_pulse_on_either_side_of_a_sliding_surface_counts) {
    FOR_EACH_OF(side, "v > 0", "v < 0") {
        Stepper *stepper =
            stepper_of(FORMAT("v' = 0.5 - sign(v) + (%s)*9*exp(-(t - 700)^2)", *side), FROM(0));
        cr_assert(field_slides(&stepper->workspace.field));
        cr_expect_lt(judge(stepper, 0, 1000, (double[]){0}), 0.7, "%s", *side);
    }
}

Test(guards, a_wave_limits_the_step_to_under_a_period_for_a_few_steps) {
    const double period = 2 * PI / 50, y[] = {1};
    Stepper *stepper = stepper_of("y' = sin(50*t)", FROM(1) "atol = 1e-9;");
    const double k = judge(stepper, 0, 100 * period, y) * 100 * period;
    cr_expect(k > period / 4 && k < period);
    cr_expect_eq(judge(stepper, 0, k, y), 1);
    cr_expect_eq(guards_bounds(&stepper->guards).due, 0);
    for (int i = 0; i < 10; i++)
        accept_state(stepper, y);
    const GuardBounds bounds = guards_bounds(&stepper->guards);
    cr_expect(isinf(guards_longest_step(&stepper->guards)) && isinf(bounds.due));
    cr_expect(bounds.step_size >= k && bounds.step_size < period);
}

// Poles

// Where a step from x = -1 to `end` is to end instead. No bound at zero can come into it.
static double reach(const char *rate, double end) {
    Stepper *stepper = stepper_of(FORMAT("y' = %s; x' = y", rate), FROM(-1));
    return -1 + (end + 1) * judge(stepper, 0, 1, (double[]){-1, end});
}

Test(guards, a_step_across_a_pole_goes_half_way_to_it) {
    const struct {
        const char *rate;
        double pole;
    } table[] = {{"1/x", 0},        {"1/(x - 0.3)^2", 0.3},     {"tan(x)", PI / 2},
                 {"sin(x)/x^2", 0}, {"1/(exp(x) - 2)", log(2)}, {"x + 1e-6/(x - 1)", 1}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const double pole = table[i].pole;
        EXPECT_NEAR(reach(table[i].rate, random_between(2, 3)), (pole - 1) / 2, 1e-9);
        EXPECT_NEAR(reach(table[i].rate, pole - 0.01), pole - 0.01, 1e-15);
    }
}

Test(guards, a_zero_over_zero_with_a_limit_is_no_pole) {
    FOR_EACH_OF(rate, "sin(x)/x", "x/(1 - exp(-x))", "(1 - cos(x))/x^2", "(x^2 - 0.09)/(x - 0.3)",
                "(x - sin(x))/x^3") {
        for (int i = 0; i < 5; i++) {
            const double end = random_between(0.5, 3);
            cr_expect(fabs(reach(*rate, end) - end) < 1e-15, "%s to %.17g", *rate, end);
        }
    }
}

Test(guards, the_signs_of_denominators_follow_accepted_steps_and_those_of_a_lane) {
    Stepper *stepper = stepper_of("x' = -1/(x - 3)", FROM(1));
    Guards *guards = &stepper->guards;
    cr_expect_eq(guards_bounds(guards).denominators[0], -2);
    cr_expect_eq(judge(stepper, 0, 1, (double[]){2}), 1);
    accept_state(stepper, (double[]){2});
    cr_expect_lt(judge(stepper, 1, 2, (double[]){4}), 1);
    guards_reject(guards, 1, &(PlannedStep){.k = 1, .t = 2});
    cr_expect(guards_bounds(guards).denominators[0] == -1 && guards_bounds(guards).rejections == 1);
    guards_catch_up(guards, 0, (double[]){-0.5}, 1);
    cr_expect(guards_bounds(guards).denominators[0] == -0.5 && !guards_bounds(guards).rejections);
}

// Signs

Test(guards, a_state_under_a_root_gets_a_bound_only_if_it_cannot_go_negative) {
    const struct {
        const char *rates, *keys;
        bool is_proved;
    } table[] = {
        {"c' = -c; b' = -1", FROM(1), true},
        {"c' = -c - 1e-30; b' = -1", FROM(1), false},
        {"c' = b - c; b' = c - b", FROM(1), true},
        {"c' = b - c; b' = -c", FROM(1), false},
        {"c' = b - c; b' = -b", "initial = { b = -1; * = 1; };", false},
        {"c' = b*c; b' = -1", FROM(1), true},
        {"c' = 1 + sin(t); b' = 0", FROM(1), true},
        {"c' = 0.9 + sin(t); b' = 0", FROM(1), false},
        {"c' = 1; b' = 0", FROM(1) "t_start = 2000;", false},
        {"c' = -c; b' = 0", FROM(1) "events = ({ at = 5; set = `c = c/2`; });", true},
        {"c' = -c; b' = 0", FROM(1) "events = ({ at = 5; set = `c = c - 1`; });", false},
        {"c' = k; b' = 0",
         FROM(1) "parameters = { k = 1; }; events = ({ at = 5; set = `k = 2*k`; });", true},
        {"c' = k; b' = 0",
         FROM(1) "parameters = { k = 1; }; events = ({ at = 5; set = `k = -k`; });", false}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        Stepper *stepper = stepper_of(FORMAT("%s; z' = sqrt(c)", table[i].rates), table[i].keys);
        const Field *field = &stepper->workspace.field;
        cr_expect(judge(stepper, 0, 1e-3, (double[]){0.5, 1, 1}) == 1 && field_is_system(field));
        const bool objects = judge(stepper, 0, 1e-3, (double[]){-1e-12, 1, 1}) < 1;
        cr_expect(objects == table[i].is_proved && field_is_system(field) != table[i].is_proved,
                  "%s\n%s", table[i].rates, table[i].keys);
    }
}

// Growth

static double step_allowed(const char *equations, const char *keys, bool strict) {
    return 100 * judge(stepper_with(equations, keys, strict), 0, 100, (double[]){0, 0});
}

Test(guards, a_strict_step_follows_the_fastest_mode_that_grows) {
    const char *saddle = "x' = y; y' = 1000*x - 999*y", *spiral = "x' = 3*x - 4*y; y' = 4*x + 3*y";
    // Nine tenths of a radian, for the eigenvalues 1 and -1000, and 3 + 4i.
    EXPECT_NEAR(step_allowed(saddle, FROM(0), true), 0.9, 1e-12);
    EXPECT_NEAR(step_allowed(spiral, FROM(0), true), 0.9 / 5, 1e-12);
    EXPECT_NEAR(step_allowed(saddle, FROM(0) "t_start = 2000;", true), 0.9 / 1000, 1e-12);
    EXPECT_NEAR(step_allowed(saddle, FROM(0) "rtol = 1e-10;", true), 0.9 / sqrt(10), 1e-12);
    cr_expect_eq(step_allowed(saddle, FROM(0), false), 100);
}

Test(guards, a_mode_that_decays_or_only_turns_or_hardly_grows_limits_nothing) {
    FOR_EACH_OF(equations, "x' = 1e3*y - x; y' = -y", "x' = y; y' = -25*x",
                "x' = 1e-4*x + y; y' = 1e-4*y - x")
        cr_expect_eq(step_allowed(*equations, FROM(0), true), 100, "%s", *equations);
}

// The automatic atol. At the default rtol, docs/solvers.md makes it 1e-11 of a state's peak.

static void expect_atol(const Stepper *stepper, size_t state, double wanted) {
    EXPECT_NEAR(stepper->workspace.atol[state], wanted, 1e-12 * wanted);
}

Test(guards, each_atol_is_a_share_of_its_own_state_up_to_a_ceiling_unless_given) {
    const char *equations = "a' = -a; b' = -b; c' = -c",
               *initial = "initial = { a = 1e-20; b = -3; c = 1e6; };";
    const Stepper *stepper = stepper_of(equations, initial);
    expect_atol(stepper, 0, 1e-31);
    expect_atol(stepper, 1, 3e-11);
    expect_atol(stepper, 2, 1e-9);
    expect_atol(stepper_of(equations, FORMAT("%s rtol = 1e-8;", initial)), 1, 3e-13);
    stepper = stepper_of(equations, FORMAT("%s atol = { a = 1e-3; };", initial));
    expect_atol(stepper, 0, 1e-3);
    expect_atol(stepper, 1, 3e-11);
}

Test(guards, a_long_array_shares_the_atol_of_its_largest_element) {
    const char *initial = "initial = { u_3 = 2; * = 1e-3; };";
    expect_atol(stepper_of("u[i]' = -u[i] for i = 1..64", initial), 9, 1e-14);
    expect_atol(stepper_of("u[i]' = -u[i] for i = 1..65", initial), 9, 2e-11);
}

Test(guards, atol_rises_with_the_peak_and_falls_only_for_a_state_that_can_grow_back) {
    Stepper *stepper = stepper_of("a' = -a; b' = sin(t)*b", FROM(1));
    accept_state(stepper, (double[]){10, 10});
    expect_atol(stepper, 0, 1e-10);
    expect_atol(stepper, 1, 1e-10);
    // One step would not do: a state may be small only in passing.
    for (int i = 0; i < 2; i++)
        accept_state(stepper, (double[]){1e-30, 1e-30});
    expect_atol(stepper, 0, 1e-10);
    expect_atol(stepper, 1, 1e-41);
    for (int i = 0; i < 2; i++)
        accept_state(stepper, (double[]){1, 1});
    expect_atol(stepper, 1, 1e-10);
}

Test(guards, atol_rises_above_the_rounding_in_a_rate_once_steps_keep_being_rejected) {
    Stepper *stepper =
        stepper_of("a' = b - c; b' = -b; c' = -c", "initial = { a = 1e-20; * = 1; };");
    const PlannedStep step = {.k = 1, .t = 1};
    guards_reject(&stepper->guards, 0, &step);
    expect_atol(stepper, 0, 1e-31);
    guards_reject(&stepper->guards, 0, &step);
    const double atol = stepper->workspace.atol[0];
    cr_expect(atol > DBL_EPSILON && atol < 1000 * DBL_EPSILON, "%g", atol);
}

// What a lane may do without asking

Test(guards, a_plain_model_puts_no_bounds_on_a_lane_and_a_strict_run_allows_it_nothing) {
    const char *keys = FROM(1) "atol = 1e-9;";
    const GuardBounds b = guards_bounds(&stepper_of("y' = -y/(1 + t^2)", keys)->guards);
    cr_expect(!b.denominators && !b.floor && !b.low && !b.high && isinf(b.due));
    cr_expect(isinf(guards_bounds(&stepper_of("y' = -y", keys)->guards).step_size));
    cr_expect_eq(guards_bounds(&stepper_with("y' = -y", keys, true)->guards).due, 0);
}

Test(guards, the_floor_is_zero_for_the_states_that_are_restricted_or_listed) {
    const Stepper *stepper =
        stepper_of("a' = -1; b' = sqrt(c); c' = 1", FROM(1) "nonnegative = `a`;");
    const double *floor = guards_bounds(&stepper->guards).floor;
    cr_expect(floor[0] == 0 && floor[1] == -INFINITY && floor[2] == 0);
}

// A lane does not report such steps, and must still give the bits of a single run.
Test(guards, a_step_that_ends_within_the_bounds_leaves_atol_as_it_is) {
    Stepper *stepper = stepper_of("y' = sin(t)*y", FROM(1));
    int within = 0, changes = 0;
    for (int i = 0; i < 400; i++) {
        const double y = exp(i / 100. - 40 * pow(sin(i / 40.), 2) + random_between(-1, 1)),
                     before = stepper->workspace.atol[0];
        const GuardBounds b = guards_bounds(&stepper->guards);
        const bool is_within = i + 1 < b.due && b.low[0] <= y && y <= b.high[0];
        accept_state(stepper, &y);
        const bool has_changed = stepper->workspace.atol[0] != before;
        cr_expect(!(is_within && has_changed), "step %d", i);
        within += is_within;
        changes += has_changed;
    }
    cr_expect(within > 200 && changes > 20, "%d %d", within, changes);
}
