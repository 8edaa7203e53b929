// The paper's claims.
#include "study/analysis/two_step.h"
#include "support/support.h"

SUITE(paper);

static const char logistic[] =
    "equations = `y' = y*(1 - y)*cos(t)`; initial = { y = 0.5; }; t_end = 2; step = 1;";

// Drives the scheme itself, over `count` steps whose sizes vary at random by up to `spread`.
static double error_over_steps(const char *settings, int count, double spread) {
    Runner *runner = runner_of(FORMAT("%s %s", logistic, settings));
    Stepper *stepper = &runner->run.trajectory.stepper;
    cr_assert(stepper_restart(stepper, 0, 0, runner->setup.initial, false) == DONE);
    double t = 0, error = 0;
    for (int i = 1; i <= count; i++) {
        const double end = 2 * (i + random_between(-spread, spread)) / count;
        cr_assert(stepper->scheme->attempt(stepper->scheme_state, t,
                                           &(PlannedStep){.k = end - t, .t = end}) == DONE);
        stepper->scheme->accept(stepper->scheme_state);
        t = end;
        error = larger(error, fabs(stepper->workspace.state[0] - 1 / (1 + exp(-sin(t)))));
    }
    return error;
}

static double observed_order(const char *settings, double spread) {
    return log2(error_over_steps(settings, 500, spread) /
                error_over_steps(settings, 8000, spread)) /
           4;
}

Test(paper, orders_are_1_2_2_on_uniform_and_on_random_steps) {
    for (int random = 0; random <= 1; random++) {
        EXPECT_NEAR(observed_order("method = `be`;", 0.25 * random), 1, 0.05);
        EXPECT_NEAR(observed_order("method = `be-filter`;", 0.25 * random), 2, 0.05);
        EXPECT_NEAR(observed_order("method = `bdf2`;", 0.25 * random), 2, 0.05);
    }
}

Test(paper, only_the_right_nu_gives_second_order) {
    EXPECT_NEAR(observed_order("nu = `2/3`;", 0), 2, 0.05);
    EXPECT_NEAR(observed_order("nu = 0.6;", 0), 1, 0.1);
    EXPECT_NEAR(observed_order("nu = 0.75;", 0), 1, 0.1);
    EXPECT_NEAR(observed_order("nu = `2/3`;", 0.25), 1, 0.15);
    EXPECT_NEAR(observed_order("nu = `a-stable`;", 0.25), 1, 0.1);
    EXPECT_NEAR(observed_order("filter_passes = 2;", 0), 1, 0.1);
}

Test(paper, second_order_still_shows_at_errors_of_1e_10) {
    const double coarse = error_over_steps("", 40000, 0), fine = error_over_steps("", 80000, 0);
    cr_expect(fine < 1e-9);
    EXPECT_NEAR(log2(coarse / fine), 2, 0.05);
}

static double curvature(double before, double now, double next, double tau) {
    return 2 / (1 + tau) * next - 2 * now + 2 * tau / (1 + tau) * before;
}

Test(paper, each_pass_multiplies_the_curvature_by_its_factor) {
    for (int passes = 1; passes <= 3; passes++) {
        const Output o = run(logistic, FORMAT("-q -s tol=1e-3 -s nu=0.5 -s filter_passes=%d -s "
                                              "output.columns=y,solver.step,solver.curvature",
                                              passes));
        for (long i = 2; i < (long)o.rows; i++) {
            const double tau = number_at(o, i, "solver.step") / number_at(o, i - 1, "solver.step");
            const double after = curvature(number_at(o, i - 2, "y"), number_at(o, i - 1, "y"),
                                           number_at(o, i, "y"), tau);
            EXPECT_NEAR(fabs(after),
                        pow(1 - 0.5 / (1 + tau), passes) * number_at(o, i, "solver.curvature"),
                        1e-14);
        }
    }
}

Test(paper, the_filtered_steps_satisfy_the_one_leg_two_step_method) {
    const Output o =
        run("equations = `y' = 1 - y^3`; initial = { y = -2; }; t_end = 4.1; tol = 1e-2;",
            "-s method=be-filter -s output.columns=y,solver.step,solver.nu");
    int changes = 0;
    for (long i = 2; i < (long)o.rows; i++) {
        const double k = number_at(o, i, "solver.step"),
                     tau = k / number_at(o, i - 1, "solver.step");
        const TwoStep method = two_step_filtered(number_at(o, i, "solver.nu"), tau);
        double left = 0, leg = 0;
        for (int j = 0; j < 3; j++) {
            left += method.alpha[j] * number_at(o, i - 2 + j, "y");
            leg += method.beta[j] * number_at(o, i - 2 + j, "y");
        }
        EXPECT_NEAR(left, k * (1 - leg * leg * leg), 1e-12);
        changes += tau != 1;
    }
    cr_expect(changes >= 3);
}

Test(paper, est_is_the_filters_correction) {
    const Output o = run("equations = `y' = -y`; initial = { y = 1; }; t_end = 1; step = 0.5;",
                         "-s output.columns=y,solver.est,solver.order,solver.nu");
    EXPECT_NEAR(number_at(o, 1, "solver.est"), (2. / 3 - 1 + 0.5) / 2, 1e-15);
    EXPECT_NEAR(number_at(o, 2, "solver.est"), 4. / 9 - number_at(o, 2, "y"), 1e-15);
    cr_expect_str_eq(column_text(o, "solver.order"), " 1 2");
    cr_expect_str_eq(column_text(o, "solver.nu"), "  0.6666666666666666");
}

Test(paper, the_pendulum_keeps_its_energy_only_with_the_filter) {
    const Output plain = run("problem = `pendulum`; step = 0.1; output = { columns = `energy`; };",
                             "-s method=be"),
                 filtered = shell("befint run m.cfg");
    EXPECT_NEAR(number_at(plain, -1, "energy") / number_at(plain, 0, "energy"), 0.058, 0.0005);
    EXPECT_NEAR(number_at(filtered, -1, "energy") / number_at(filtered, 0, "energy"), 0.997,
                0.0005);
}

Test(paper, sussmans_problem_settles_at_any_step) {
    static const double steps[] = {0.1, 0.5, 1, 2, 5, 10, 30, 100};
    for (size_t i = 0; i < 4 * COUNT_OF(steps); i++) {
        const double step = steps[i / 4];
        const double *u = integrate(runner_of(
            FORMAT("problem = `sussman`; step = %g; t_end = %g; method = `%s`; newton = `%s`;",
                   step, 300 * step, i % 2 ? "be" : "be-filter", i / 2 % 2 ? "full" : "linear")));
        EXPECT_NEAR(hypot(u[0], u[1] - 1), 0, 1e-10);
    }
}

Test(paper, a_large_fixed_step_finds_the_physical_root) {
    const double *y = integrate(runner_of("problem = `robertson`; method = `be`; step = 1e9;"));
    cr_expect(y[0] > 0 && y[1] > 0);
    EXPECT_NEAR(y[0] + y[1] + y[2], 1, 1e-12);
}

Test(paper, rounding_inside_the_equations_does_not_fail_a_step) {
    EXPECT_NEAR(
        integrate(runner_of(
            "equations = `y' = 1 - exp(y)`; initial = { y = 1; }; t_end = 200; step = 0.5;"))[0],
        0, 1e-15);
}

// EST of a first step is half of y_1 - y_0 - k y'(0). Here x is at rest, and z = sin(t - t_start).
Test(paper, the_first_est_has_the_slope_of_an_algebraic_unknown_however_late_the_start) {
    FOR_EACH_OF(start, "0", "1e3", "1.7e9") {
        const Output o =
            run("equations = `x' = 0; z: 0 = z - sin(t - t0)`; parameters = { t0 = 0; };"
                "initial = { * = 0; }; t_start = `t0`; t_end = `t0 + 1`; step = 0.5;",
                FORMAT("-p t0=%s -s output.columns=solver.est", *start));
        EXPECT_NEAR(number_at(o, 1, "solver.est"), (0.5 - sin(0.5)) / 2, 1e-7);
    }
}
