#include "solver/schemes/stability.h"
#include "solver/schemes/step_size.h"
#include "support/support.h"

#include <gsl/gsl_poly.h>
#include <stdlib.h>

SUITE(stiff);

// The ceilings are for rtol = 1e-6. At order 5, each two digits take 100^(1/6) times the steps; but
// on stiff problems the estimate of rodas5p falls to an order between 3 and 4.
static void check_test_set(const char *problem, const char *method, double most_steps,
                           double most_factorizations) {
    const char *table = read_file(source_path("tests/data/testset.csv")),
               *key = FORMAT("\n%s,", problem);
    const bool is_bdf = strcmp(method, "bdf") == 0;
    for (int digits = 4; digits <= 10; digits += 2) {
        char *line = strstr(table, key), *rest;
        strtod(strchr(line + strlen(key), ',') + 1, &rest);
        const double scale = strtod(rest + 1, NULL), rtol = pow(10, -digits);
        Runner *runner = runner_of(FORMAT("problem = `%s`; method = `%s`; rtol = %g; atol = %g;",
                                          problem, method, rtol, rtol * scale));
        for (const double *y = integrate(runner); line; line = strstr(line + 1, key), y++) {
            const double value = strtod(strchr(line + strlen(key), ',') + 1, NULL);
            EXPECT_NEAR(*y, value, 1e3 * rtol * (scale + fabs(value)));
        }
        const Work *work = trajectory_work(&runner->trajectory);
        cr_expect((double)work->steps <= most_steps * pow(10, (digits - 6) / (is_bdf       ? 6
                                                                              : digits < 6 ? 5
                                                                                           : 3.6)),
                  "%s by %s at %g: %lu steps", problem, method, rtol, (unsigned long)work->steps);
        cr_expect(work->rejected <= work->steps / 5, "%s by %s at %g", problem, method, rtol);
        cr_expect((double)work->factorizations <= (is_bdf ? most_factorizations * digits / 6 + 50
                                                          : (double)(work->steps + work->rejected)),
                  "%s by %s at %g", problem, method, rtol);
    }
}

// rodas5p factorises once in each attempt.
static void check_one_step_methods(const char *problem, double most_steps) {
    check_test_set(problem, "rodas5p", most_steps, 0);
    check_test_set(problem, "auto", most_steps, 0);
}

Test(stiff, robertson) {
    check_test_set("robertson", "bdf", 1100, 130);
    check_one_step_methods("robertson", 400);
}
Test(stiff, van_der_pol) {
    check_test_set("van-der-pol", "bdf", 1000, 180);
    check_one_step_methods("van-der-pol", 520);
}
Test(stiff, oregonator) {
    check_test_set("oregonator", "bdf", 1700, 250);
    check_one_step_methods("oregonator", 1150);
}
Test(stiff, hires) {
    check_test_set("hires", "bdf", 450, 60);
    check_one_step_methods("hires", 380);
}
Test(stiff, pollution) {
    check_test_set("pollution", "bdf", 230, 50);
    check_one_step_methods("pollution", 90);
}

// Against GSL's Runge-Kutta method, which can still afford these.
static void check_against_rkf45(const char *model, double tolerance, uint64_t most_steps) {
    const double *truth =
        integrate(runner_of(FORMAT("%s method = `rkf45`; rtol = 1e-12; atol = 1e-13;", model)));
    FOR_EACH_STIFF_METHOD(method) {
        Runner *runner =
            runner_of(FORMAT("%s method = `%s`; rtol = 1e-8; atol = 1e-10;", model, *method));
        const double *y = integrate(runner);
        for (size_t i = 0; i < runner->evaluator.system.size; i++)
            EXPECT_NEAR(y[i], truth[i], tolerance * (1 + fabs(truth[i])));
        cr_expect(trajectory_work(&runner->trajectory)->steps <= most_steps, "%s: %lu steps",
                  *method, (unsigned long)trajectory_work(&runner->trajectory)->steps);
    }
}

static Runner *runner_by(const char *method, const char *config) {
    return runner_of(FORMAT("%s method = `%s`;", config, method));
}

Test(stiff, a_rectifier_circuit) {
    check_against_rkf45("equations = `v' = (1e-12*expm1((5*sin(100*pi*t) - v)/0.026) - "
                        "v/1000)/1e-5`; initial = { v = 0; }; t_end = 0.1;",
                        1e-6, 2500);
}

Test(stiff, hodgkin_and_huxleys_neuron) {
    check_against_rkf45("equations = `ramp(x) = x/expm1(x); V' = 10 - 120*m^3*h*(V - 115) - "
                        "36*n^4*(V + 12) - 0.3*(V - 10.6)\n"
                        "m' = ramp(2.5 - V/10)*(1 - m) - 4*exp(-V/18)*m; n' = 0.1*ramp(1 - "
                        "V/10)*(1 - n) - 0.125*exp(-V/80)*n\n"
                        "h' = 0.07*exp(-V/20)*(1 - h) - h/(exp(3 - V/10) + 1)`; initial = { V = 0; "
                        "m = 0.05; h = 0.6; n = 0.32; }; t_end = 100;",
                        1e-4, 6000);
}

Test(stiff, an_eccentric_orbit_closes) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        Runner *runner = runner_by(
            *method,
            "equations = `r3 = (x^2 + y^2)^1.5; x'' = -x/r3; y'' = -y/r3`; initial = { x = "
            "0.1; y_t = `sqrt(19)`; * = 0; }; t_end = `2*pi`; rtol = 1e-11; atol = 1e-11;");
        const double *y = integrate(runner);
        EXPECT_NEAR(hypot(y[0] - 0.1, y[2]), 0, 1e-5);
        cr_expect(trajectory_work(&runner->trajectory)->steps < 3500);
    }
}

// Held at the stability limit, these take 100,000 and 1.7 million steps.
Test(stiff, a_dead_oscillation_does_not_hold_the_step_down) {
    FOR_EACH_STIFF_METHOD(method) {
        Runner *one =
            runner_by(*method, "equations = `x' = -10*x + 1000*y + cos(t); y' = -1000*x - 10*y + "
                               "1000*sin(t)`; initial = { * = 1; }; t_end = 100; atol = 1e-6;");
        Runner *two =
            runner_by(*method, "equations = `z' = -z/100; x'' = -20*x' - 1e6*x; u'' = -10*u' - "
                               "9e4*u`; initial = { * = 1; }; t_end = 1000;");
        EXPECT_NEAR(integrate(one)[0], sin(100), 1e-3);
        EXPECT_NEAR(integrate(two)[0], exp(-10), 1e-8);
        cr_expect(trajectory_work(&one->trajectory)->steps < 8000);
        cr_expect(trajectory_work(&two->trajectory)->steps < 35000);
    }
}

Test(stiff, the_root_test_agrees_with_gsl_on_bdf3) {
    for (int trial = 0; trial < 500; trial++) {
        const double z = random_between(-5, 1.5), lead = 11. / 6 - z;
        gsl_complex roots[3];
        gsl_poly_complex_solve_cubic(-3 / lead, 1.5 / lead, -1. / 3 / lead, &roots[0], &roots[1],
                                     &roots[2]);
        double radius = 0;
        for (int i = 0; i < 3; i++)
            radius = larger(radius, hypot(roots[i].dat[0], roots[i].dat[1]));
        cr_assert(bdf_roots_within(3, z, 0, 1.001 * radius) &&
                  !bdf_roots_within(3, z, 0, 0.999 * radius));
    }
    // The wedge of BDF5 is 51.84 degrees.
    bool inside = true, outside = true;
    for (int i = 1; i < 200; i++) {
        inside &=
            bdf_roots_within(5, -0.05 * i * cos(51 * PI / 180), 0.05 * i * sin(51 * PI / 180), 1);
        outside &=
            bdf_roots_within(5, -0.05 * i * cos(53 * PI / 180), 0.05 * i * sin(53 * PI / 180), 1);
    }
    cr_expect(inside && !outside);
}

Test(stiff, the_rough_power_is_close_to_pow) {
    for (int trial = 0; trial < 5000; trial++) {
        const double x = pow(10, random_between(-300, 300)), power = random_between(-0.5, 0.5);
        cr_assert(fabs(rough_power(x, power) / pow(x, power) - 1) < 0.01);
    }
}

static const char *const every_solver[] = {"",
                                           "method = `bdf`;",
                                           "method = `rodas5p`;",
                                           "method = `dop853`;",
                                           "method = `rkf45`;",
                                           "method = `be-filter`; rtol = 1e-7;",
                                           "method = `bdf2`; rtol = 1e-7;",
                                           "method = `be`; rtol = 1e-9;",
                                           "tol = 1e-7;",
                                           "step = `span/2000`;",
                                           "method = `leapfrog`; step = `span/20000`;"};

Test(stiff, time_takes_any_origin_scale_and_direction) {
    static const double spans[][2] = {
        {0, 1e-13}, {0, 1e13}, {1.7e9, 1.7e9 + 1}, {5, 3}, {0, -1e-200}};
    for (size_t s = 0; s < COUNT_OF(every_solver); s++) {
        for (size_t i = 0; i < COUNT_OF(spans); i++) {
            const double span = spans[i][1] - spans[i][0];
            Runner *runner =
                runner_of(FORMAT("equations = `y' = -y/(%g)`; parameters = { span = %g; }; initial "
                                 "= { y = 1; }; t_start = %.17g; t_end = %.17g; %s",
                                 span, fabs(span), spans[i][0], spans[i][1], every_solver[s]));
            EXPECT_NEAR(integrate(runner)[0], exp(-1), 2e-5);
            cr_expect_eq(runner->trajectory.point.t, spans[i][1]);
        }
    }
}

Test(stiff, interpolated_rows_are_accurate_and_leave_the_steps_alone) {
    for (size_t s = 0; s < COUNT_OF(every_solver); s++) {
        const char *config = FORMAT(
            "equations = `y' = cos(t)/span`; parameters = { span = 1; }; initial = { y = 1; }; "
            "exact = { y = `1 + sin(t)`; }; t_end = -1; output = { columns = `t,y,error.y`; }; %s",
            every_solver[s]);
        const Output steps = run(config, "-s output.rows=last"),
                     rows = run(config, "-s output.every=0.03 -s output.from=-0.5");
        cr_expect_str_eq(text_at(rows, -1, "y"), text_at(steps, -1, "y"));
        cr_expect(matches(column_text(rows, "t"), "^-0.51 -0.54 .* -0.99 -1$"));
        for (long i = 0; i < (long)rows.rows; i++)
            EXPECT_NEAR(number_at(rows, i, "error.y"), 0, 3e-5);
    }
}

Test(stiff, step_limits_hold) {
    static const char *const controls[] = {"atol=1e-2",      "tol=1",
                                           "method=rkf45",   "atol=1e-2 -s method=bdf",
                                           "method=rodas5p", "method=dop853"};
    for (size_t c = 0; c < COUNT_OF(controls); c++) {
        const Output o = run("problem = `sussman`; max_step = 0.3; step = 0.01; output = { columns "
                             "= `solver.step`; };",
                             FORMAT("-s %s", controls[c]));
        cr_expect_eq(number_at(o, 1, "solver.step"), 0.01);
        for (long i = 1; i < (long)o.rows; i++)
            cr_assert(number_at(o, i, "solver.step") <= 0.3 * (1 + 1e-6));
    }
}

Test(stiff, jacobians_without_a_value_fall_back_on_differences) {
    const char drag[] = "equations = `s = sqrt(u^2 + v^2); u' = -s*u; v' = -9 - s*v`; initial = { "
                        "* = 0; }; t_end = 9;";
    EXPECT_NEAR(integrate(runner_of(FORMAT("%s step = 0.1;", drag)))[1], -3, 1e-5);
    FOR_EACH_STIFF_METHOD(method) {
        EXPECT_NEAR(integrate(runner_by(*method, drag))[1], -3, 1e-5);
        // Every cell at once, in a few evaluations and not one for each.
        Runner *chain = runner_by(
            *method,
            "equations = `u[0] = 1; u[i]' = sqrt(u[i-1]) - sqrt(u[i]) for i = 1..500`; "
            "initial = { u = 0; }; nonnegative = `u`; t_end = 40; rtol = 1e-4; atol = 1e-6;");
        EXPECT_NEAR(integrate(chain)[0], 1, 1e-3);
        cr_expect(trajectory_work(&chain->trajectory)->rhs_evals <
                      20 * trajectory_work(&chain->trajectory)->steps,
                  "%s", *method);
    }
}

Test(stiff, a_state_held_at_zero_rises_again_every_time) {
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
Test(stiff, a_falling_state_arrives_at_zero_and_waits_there_in_few_steps) {
    const struct {
        const char *equations;
        double z;
    } table[] = {{"z' = h; h' = -1 - h", 2 - log(2)},
                 {"z' = 1e5*(h + sin(t) - z); h' = -1 - h", sin(20 - 1e-5)},
                 {"z' = h; h' = 1e5*(sin(t) - h)", 8 + 1e-5 - cos(20 - 1e-5)}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        FOR_EACH_OF(method, "auto", "rodas5p") {
            Runner *runner =
                runner_by(*method, FORMAT("equations = `%s`; initial = { * = 1; }; t_end = 20; "
                                          "nonnegative = `h`; max_steps = 1000;",
                                          table[i].equations));
            EXPECT_NEAR(integrate(runner)[0], table[i].z, 2e-6);
        }
    }
}

static void expect_failure(const char *config, const char *options, const char *pattern) {
    const Output output = befint("run", config, options);
    expect_exit(output, 1, pattern);
    cr_expect(output.rows > 0 && !matches(output.out, "nan|inf"), "%s", output.command);
}

Test(stiff, failures_say_when_where_why_and_what_to_try) {
    static const char *const table[][3] = {
        {"y' = y^2", "", "t = (0.9999|1.0000).*blows up.*'y'.*event"},
        {"y' = y^2", "-s method=rkf45", "blows up"},
        {"y' = 400*y", "-s step=1e-3", "blows up.*smaller"},
        {"y' = y^2", "-s step=0.5", "t = 0 .*step size 0.5.*singular.*'y'"},
        {"y' = y^2", "-s step=0.3", "Newton.*smaller step"},
        {"y' = -1/y", "", "t = 0.(4999|5000).*singularity"},
        {"y' = -1/y", "-s tol=1e-3", "failed at t = 0.[45]"},
        {"z' = 1\n y' = sqrt(1 - t)", "", "m.cfg:2: .*sqrt\\(-.*NaN.*'y'"},
        {"y' = sqrt(1 - t)", "-s method=rkf45", "sqrt\\(-"},
        {"y' = sqrt(1 - t)", "-s method=leapfrog -s step=0.1", "sqrt\\(-"},
        {"y' = 1/(y - 1)", "", "before any step.*1 / 0 is infinite"},
        {"y' = if(t < 1, (-y)^0.5, 0)", "", "sqrt\\(-1\\)"},
        {"y' = -y", "-s rtol=1e-18 -s atol=1e-30", "too tight"},
        {"y' = -y", "-s max_steps=3", "max_steps = 3"},
        {"y' = -y", "-s max_steps=3 -s step=0.1", "t = 0.3 .*max_steps"},
        {"y' = -1e9*y", "-s max_steps=99 -s method=rkf45", "stiff"},
        {"y' = -1e9*y", "-s max_steps=99 -s method=dop853", "stiff"},
        {"y' = -1e9*y", "-s min_step=1e-6", "min_step"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const char *config =
            FORMAT("equations = `%s`; initial = { * = 1; }; t_end = 2;", table[i][0]);
        if (matches(table[i][1], "method=| step=| tol="))
            expect_failure(config, table[i][1], table[i][2]);
        else
            FOR_EACH_ADAPTIVE_METHOD(method)
                expect_failure(config, FORMAT("%s -s method=%s", table[i][1], *method),
                               table[i][2]);
    }
}

// SOCS3 is in a divisor, and so is kept nonnegative; it is fast, and for long far below its atol.
Test(stiff, a_stiff_state_near_zero_does_not_hold_the_steps_back) {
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
