#include "solver/schemes/step_size.h"
#include "support/support.h"

SUITE(step_control);

Test(step_control, the_rough_power_is_close_to_pow) {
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

Test(step_control, time_takes_any_origin_scale_and_direction) {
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
            cr_expect_eq(runner->run.trajectory.point.t, spans[i][1]);
        }
    }
}

Test(step_control, interpolated_rows_are_accurate_and_leave_the_steps_alone) {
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

Test(step_control, step_limits_hold) {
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

static void expect_failure(const char *config, const char *options, const char *pattern) {
    const Output output = befint("run", config, options);
    expect_exit(output, 1, pattern);
    cr_expect(output.rows > 0 && !matches(output.out, "nan|inf"), "%s", output.command);
}

Test(step_control, failures_say_when_where_why_and_what_to_try) {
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
