#include "support/support.h"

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
        const Work *work = run_work(&runner->run);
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
        for (size_t i = 0; i < runner->run.evaluator.system.size; i++)
            EXPECT_NEAR(y[i], truth[i], tolerance * (1 + fabs(truth[i])));
        cr_expect(run_work(&runner->run)->steps <= most_steps, "%s: %lu steps", *method,
                  (unsigned long)run_work(&runner->run)->steps);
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
        cr_expect(run_work(&runner->run)->steps < 3500);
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
        cr_expect(run_work(&one->run)->steps < 8000);
        cr_expect(run_work(&two->run)->steps < 35000);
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
        cr_expect(run_work(&chain->run)->rhs_evals < 20 * run_work(&chain->run)->steps, "%s",
                  *method);
    }
}
