#include "support/support.h"

SUITE(one_step);

// Nonlinear, coupled and not autonomous, with the solution x = exp(sin t), y = 1/(2 + cos t).
static const char equations[] = "equations = `x' = x*cos(t) + x*y^2 - exp(sin(t))/(2 + cos(t))^2; "
                                "y' = y^2*sin(t) + sin(log(x)) - sin(sin(t))`; "
                                "initial = { x = `exp(sin(t0))`; y = `1/(2 + cos(t0))`; }; t_start "
                                "= `t0`; rtol = 0; atol = 1e3;";

static double error_at(double t, const double *y) {
    return hypot(y[0] - exp(sin(t)), y[1] - 1 / (2 + cos(t)));
}

enum { AT_END, INSIDE, ESTIMATED, ERROR_KINDS };

// Over many starts, since at any one a leading term may vanish. The estimate, which may be a
// quotient of two such terms, is their geometric mean; the errors are the worst.
static void errors_of_one_step(const char *method, double step, double errors[ERROR_KINDS]) {
    enum { STARTS = 25 };
    double log_estimate = 0;
    for (int quarters = 0; quarters < STARTS; quarters++) {
        const double start = quarters / 4.;
        Runner *runner = runner_of(
            FORMAT("%s parameters = { t0 = %g; }; method = `%s`; step = %.17g; t_end = %.17g;",
                   equations, start, method, step, start + step));
        errors[AT_END] = larger(errors[AT_END], error_at(start + step, integrate(runner)));
        cr_assert_eq(run_work(&runner->run)->steps, 1);
        log_estimate += log(stepper_report(&runner->run.trajectory.stepper).est) / STARTS;
        for (int i = 0; i <= 10; i++) {
            const double t = start + step * i / 10,
                         *y = trajectory_state_at(&runner->run.trajectory, t, (double[2]){0});
            errors[INSIDE] = larger(errors[INSIDE], error_at(t, y));
        }
    }
    errors[ESTIMATED] = exp(log_estimate);
}

// A method of order p has a local error of order p + 1.
static void expect_local_orders(const char *method, double step, const double orders[ERROR_KINDS]) {
    double whole[ERROR_KINDS] = {0}, half[ERROR_KINDS] = {0};
    errors_of_one_step(method, step, whole);
    errors_of_one_step(method, step / 2, half);
    for (int kind = 0; kind < ERROR_KINDS; kind++)
        EXPECT_NEAR(log2(whole[kind] / half[kind]), orders[kind], 0.3);
}

Test(one_step, rodas5p_has_order_five_and_its_interpolant_four) {
    expect_local_orders("rodas5p", 1. / 32, (double[]){6, 5, 5});
}

Test(one_step, dop853_has_order_eight_and_its_interpolant_seven) {
    expect_local_orders("dop853", 1. / 8, (double[]){9, 8, 8});
}

Test(one_step, rodas5p_damps_an_infinitely_stiff_mode_in_one_step) {
    Runner *runner = runner_of("equations = `y' = -1e12*y`; initial = { y = 1; }; t_end = 1; step "
                               "= 1; method = `rodas5p`; atol = 1e3;");
    EXPECT_NEAR(integrate(runner)[0], 0, 1e-9);
    cr_expect_eq(run_work(&runner->run)->steps, 1);
}

Test(one_step, a_stage_without_a_value_only_shortens_the_step) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        Runner *runner = runner_of(FORMAT("equations = `y' = -y*log(y)`; initial = { y = 1e6; }; "
                                          "t_end = 2; step = 2; method = `%s`;",
                                          *method));
        EXPECT_NEAR(integrate(runner)[0], pow(1e6, exp(-2)), 2e-4);
        cr_expect(run_work(&runner->run)->rejected > 0);
    }
}

// Near A = 1e156, the square of the third-order estimate overflows and that of the fifth does not.
Test(one_step, dop853_rejects_a_step_whose_estimate_overflows) {
    const char config[] =
        "equations = `y' = A*t^9`; parameters = { A = 1; }; initial = { y = 0; };"
        "t_end = 1; step = 1; min_step = 1; rtol = 0; atol = 1; method = `dop853`;";
    const Output o = befint("sweep", config, "-p A=1e155,3e155,1e156,3e156,1e157");
    cr_expect(o.rows == 5 && !matches(column_text(o, "status"), "ok"), "%s", o.out);
}

Test(one_step, rodas5p_starts_where_the_slope_in_time_is_infinite) {
    EXPECT_NEAR(
        integrate(runner_of(
            "equations = `y' = sqrt(t)`; initial = { y = 0; }; t_end = 9; method = `rodas5p`;"))[0],
        18, 1e-5);
}

Test(one_step, one_runner_repeats_a_run_to_the_bit) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        Runner *runner =
            runner_of(FORMAT("equations = `h' = sin(t) - sqrt(h); z' = if(t > 3, 1e3, 1)*(h - z)`; "
                             "initial = { * = 1; }; nonnegative = `h`; t_end = 8; method = `%s`;",
                             *method));
        const double first = integrate(runner)[1];
        cr_expect_eq(integrate(runner)[1], first, "%s", *method);
    }
}
