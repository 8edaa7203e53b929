#include "support/support.h"

SUITE(summary);

#define FOR_EACH_SOLVER(solver)                                                                    \
    FOR_EACH_OF(solver, "", "-s method=rodas5p", "-s method=bdf -s rtol=1e-8",                     \
                "-s method=rkf45 -s rtol=1e-8", "-s step=0.001", "-s step=0.001 -s method=bdf2",   \
                "-s step=0.0002 -s method=leapfrog", "-s tol=1e-7")

static Output last_row(const char *config, const char *columns, const char *options) {
    return run(config, FORMAT("-s output.rows=last -s 'output.columns=%s' %s", columns, options));
}

static void expect_cells(Output o, const double *cells, size_t count, double tolerance) {
    cr_assert_geq(count, o.columns);
    for (size_t i = 0; i < size_min(count, o.columns); i++)
        cr_expect(fabs(number_at(o, -1, o.cells[i]) - cells[i]) <= tolerance,
                  "%s: %s is not %.12g in\n%s", o.command, o.cells[i], cells[i], o.out);
}
#define EXPECT_CELLS(output, tolerance, ...)                                                       \
    expect_cells(output, (const double[]){__VA_ARGS__},                                            \
                 sizeof((double[]){__VA_ARGS__}) / sizeof(double), tolerance)

static const char wave[] =
    "equations = `x' = v; v' = -x; e = x^2; above = x > 0.5; "
    "graze = x > 0.99999; size = abs(x); noise = abs(sin(t)^2 + cos(t)^2 - 1); "
    "stairs = (x + 1e9) - 1e9; root = sqrt(x)`; "
    "initial = { x = 0; v = 1; }; t_end = 5;";

Test(summary, a_wave_under_every_solver_and_in_both_directions) {
    const char *columns = "max.x,argmax.x,min.x,argmin.x,integral.x,mean.e,integral.above";
    const double area = 1 - cos(5), mean = 0.5 - sin(10) / 20;
    FOR_EACH_SOLVER(solver) {
        EXPECT_CELLS(last_row(wave, columns, *solver), 2e-3, 1, PI / 2, -1, 1.5 * PI, area, mean,
                     2 * PI / 3);
        EXPECT_CELLS(last_row(wave, columns, FORMAT("%s -s t_end=-5", *solver)), 2e-3, 1, -1.5 * PI,
                     -1, -PI / 2, area, mean, 7 * PI / 6 - 5);
    }
    FOR_EACH_ADAPTIVE_METHOD(method)
        EXPECT_CELLS(
            last_row(wave, columns, FORMAT("-s method=%s -s rtol=1e-11 -s atol=1e-13", *method)),
            1e-8, 1, PI / 2, -1, 1.5 * PI, area, mean, 2 * PI / 3);
}

Test(summary, the_steps_and_their_counts_stay_as_they_were) {
    FOR_EACH_SOLVER(solver) {
        const char *options = FORMAT("%s --stats", *solver);
        const Output plain = last_row(wave, "x", options),
                     summed = last_row(wave, "x,max.x,mean.above,min.size", options);
        cr_expect_str_eq(text_at(plain, 0, "x"), text_at(summed, 0, "x"));
        FOR_EACH_OF(count, "steps", "rejected", "rhs_evals", "jacobians", "factorizations")
            cr_expect_eq(statistic(plain, *count), statistic(summed, *count));
    }
}

Test(summary, each_row_covers_the_time_from_output_from) {
    FOR_EACH_OF(rows, "rows=curve", "rows=steps", "every=0.25", "times=1,2,4") {
        const Output o = run(wave, FORMAT("-s output.%s -s output.from=1 -s "
                                          "output.columns=t,max.x,integral.x,mean.x",
                                          *rows));
        cr_assert(o.rows >= 3);
        for (long i = 0; i < (long)o.rows; i++) {
            const double t = number_at(o, i, "t"), area = cos(1) - cos(t);
            EXPECT_NEAR(number_at(o, i, "max.x"), sin(smaller(t, PI / 2)), 1e-5);
            EXPECT_NEAR(number_at(o, i, "integral.x"), area, 1e-5);
            EXPECT_NEAR(number_at(o, i, "mean.x"), t == 1 ? sin(1) : area / (t - 1), 1e-5);
        }
    }
}

Test(summary, both_sides_of_an_event_count) {
    FOR_EACH_SOLVER(solver)
        EXPECT_CELLS(
            last_row(
                "equations = `x' = 1; h = k*x`; parameters = { k = 1; }; initial = { x = 0; }; "
                "t_end = 3; events = ({ when = `x > 2`; set = `x = -1; k = 3`; });",
                "max.x,argmax.x,min.x,argmin.x,integral.x,min.h,integral.h,mean.k", *solver),
            1e-9, 2, 2, -1, 2, 1.5, -3, 0.5, 5.0 / 3);
}

static void expect_helper(const char *formula, double max, double integral) {
    FOR_EACH_OF(method, "dop853", "rodas5p") {
        const Output o = last_row(
            FORMAT("equations = `x' = 0; h = %s`; initial = { x = 0; }; t_end = 100;", formula),
            "max.h,integral.h", FORMAT("-s method=%s", *method));
        EXPECT_CELLS(o, 1e-6, max, integral);
    }
}

Test(summary, a_helper_is_followed_inside_a_long_step) {
    expect_helper("sin(300*t)", 1, (1 - cos(30000)) / 300);
    expect_helper("1e6*(57 < t < 57.000001)", 1e6, 1);
    expect_helper("100*(mod(t, 0.1) < 0.001)", 100, 100);
    expect_helper("mod(t, 4)", 4, 200);
    expect_helper("sin(20*pi*t) > 0.999", 1, 100 * acos(0.999) / PI);
    expect_helper("1 + exp(-((t - 61)/0.001)^2)", 2, 100 + 0.001 * sqrt(PI));
    expect_helper("sqrt(abs(t - 36))", 8, 2.0 / 3 * (216 + 512));
    expect_helper("-log(t) > 0", 1, 1);
}

static Output integral_of(const char *formula, const char *options) {
    return last_row(
        FORMAT("equations = `x' = -x; h = %s`; initial = { x = 1; }; t_end = 2;", formula),
        "integral.h,mean.h", options);
}

#define FOR_EACH_WAY_ACROSS(options)                                                               \
    FOR_EACH_OF(options, "", "-s step=0.01", "-s t_start=2 -s t_end=0 -i x=0.1")

Test(summary, a_helper_with_a_pole_has_no_integral) {
    FOR_EACH_OF(formula, "1/(t - 1)", "1/(t - 1)^2", "tan(t)", "1/abs(t - 1)", "1/t",
                "1e6 + 1/(x - 0.3)") {
        FOR_EACH_WAY_ACROSS(options) {
            const Output o = integral_of(*formula, *options);
            expect_exit(o, 0, "'h' has a pole at t = ");
            cr_expect_str_eq(o.out, "integral.h,mean.h\nnan,nan\n", "%s", o.command);
        }
    }
}

Test(summary, what_can_be_integrated_is_no_pole) {
    const struct {
        const char *formula;
        double area;
    } cases[] = {{"log(abs(t - 1))", 2},
                 {"1/sqrt(abs(t - 1))", 4},
                 {"1/sqrt(t)", 2 * sqrt(2)},
                 {"1e-8/((t - 1)^2 + 1e-16)", 2 * atan(1e8)},
                 {"sin(t)^2 + cos(t)^2 - 1", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        FOR_EACH_WAY_ACROSS(options) {
            const Output o = integral_of(cases[i].formula, *options);
            expect_exit(o, 0, "^$");
            EXPECT_NEAR(fabs(number_at(o, -1, "integral.h")), cases[i].area, 1e-5);
        }
    }
}

Test(summary, noise_just_within_the_tolerance_does_not_stall_the_pieces) {
    const Output o = integral_of("1/(300 + x - 300.3)", "-s rtol=1e-11 -s t_end=1.1");
    EXPECT_NEAR(number_at(o, -1, "integral.h"), log(0.7 / (1 - 0.3 * exp(1.1))) / 0.3, 1e-8);
}

Test(summary, kinks_grazes_and_rounding_in_a_helper) {
    EXPECT_CELLS(last_row(wave, "integral.size,integral.graze,max.noise,integral.stairs,min.e",
                          "-s rtol=1e-10"),
                 1e-6, 3 + cos(5), 2 * acos(0.99999), 0, 1 - cos(5), 0);
    EXPECT_CELLS(last_row(wave, "max.stairs", ""), 1e-5, 1);
    const Output o = last_row(wave, "max.root,argmin.root,mean.root", "");
    cr_expect_str_eq(o.out, "max.root,argmin.root,mean.root\nnan,nan,nan\n");
}

Test(summary, arrays_and_their_elements) {
    const Output o =
        last_row("equations = `u[i]' = -i*u[i] for i = 1..2; w[i] = 2*u[i] for i = 1..2`; "
                 "initial = { u = 1; }; t_end = 1;",
                 "integral.u,min.w,argmin.u_2,max.*", "");
    cr_assert(
        matches(o.out, "^integral.u_1,integral.u_2,min.w_1,min.w_2,argmin.u_2,max.u_1,max.u_2\n"));
    EXPECT_CELLS(o, 1e-6, 1 - exp(-1), (1 - exp(-2)) / 2, 2 * exp(-1), 2 * exp(-2), 1, 1, 1);
}

Test(summary, a_sweep_starts_each_run_afresh_and_shows_failed_ones) {
    const char *config = "equations = `x' = a*x^2`; parameters = { a = 1; }; initial = { x = 1; }; "
                         "t_end = 3; output = { columns = `min.x,integral.x`; };";
    FOR_EACH_OF(solver, "", "-s step=0.001") {
        const Output o = befint("sweep", config, FORMAT("-p a=-1,1,0 -j1 %s", *solver));
        EXPECT_NEAR(number_at(o, 0, "integral.x"), log(4), 1e-4);
        cr_expect_str_eq(text_at(o, 1, "min.x"), "1");
        cr_expect_str_neq(text_at(o, 1, "status"), "ok");
        EXPECT_NEAR(number_at(o, 2, "integral.x"), 3, 1e-12);
    }
    cr_expect_str_eq(text_at(befint("sweep", config, "-p a=0,1 -s output.from=2"), 1, "min.x"), "");
}

Test(summary, what_has_no_summary_is_refused) {
    expect_exit(befint("run", wave, "-s output.columns=max.abve"), 2, "above");
    expect_exit(befint("run", wave, "-s output.columns=max.solver.step"), 2, "a summary is of");
    expect_exit(befint("run", wave, "-s output.columns=max.min.x"), 2, "unknown column");
}
