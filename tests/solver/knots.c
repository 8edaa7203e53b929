#include "support/support.h"

SUITE(knots);

static double final_y(const char *config, const char *options) {
    return number_at(run(config, FORMAT("-s output.rows=last %s", options)), -1, "y");
}

// sin at even steps from 0 to 10.
static void write_sine(int rows) {
    Text text = {0};
    text_add(arena, &text, "t,y\n");
    for (int i = 0; i <= rows; i++)
        text_add(arena, &text, FORMAT("%.15g,%.15g\n", 10. * i / rows, sin(10. * i / rows)));
    write_file("f.csv", text.items);
}

Test(knots, a_table_gives_what_the_function_written_out_does) {
    static const char form[] = "equations = `y' = 2*f(t) - g(y); z[i]' = g(z[i] + i/9) for i = "
                               "1..20; %s`; %s initial = { * = 0; }; t_end = 6; rtol = 1e-9;";
    const char *tabled = FORMAT(
                   form, "",
                   "tables = { f = { x = [0, 1, 1, 2]; y = [0, 2, 1, 0]; outside = `repeat`; }; g "
                   "= { x = [0, 1, 2]; y = [0, 2, 2.5]; outside = `hold`; }; };"),
               *written = FORMAT(form,
                                 "f(s) = if(mod(s, 2) < 1, 2*mod(s, 2), 2 - mod(s, 2)); g(v) = "
                                 "max(0, min(2*v, 1.5 + v/2, 2.5))",
                                 "");
    const Output truth = run(written, "-s rtol=1e-12");
    FOR_EACH_OF(method, "auto", "dop853", "rodas5p", "bdf", "rkf45") {
        const char *options = FORMAT("-s output.rows=last -s method=%s", *method);
        const Output output = run(tabled, options);
        EXPECT_NEAR(number_at(output, -1, "y"), number_at(truth, -1, "y"), 2e-6);
        EXPECT_NEAR(number_at(output, -1, "z_3"), number_at(truth, -1, "z_3"), 2e-5);
        cr_expect_str_eq(output.out, run(tabled, FORMAT("%s -s code=interpreted", options)).out);
    }
}

Test(knots, no_row_is_stepped_over) {
    FOR_EACH_OF(argument, "t", "x", "1000 - t")
        FOR_EACH_OF(options, "", "-s method=bdf", "-s method=rodas5p",
                    "-s t_start=1000 -s t_end=0 -i x=1000") {
            const double y = final_y(
                FORMAT(
                    "equations = `x' = 1; y' = f(%s)`; initial = { * = 0; }; t_end = 1000; tables "
                    "= { f = { x = [0, 500, 500.01, 500.02, 1000]; y = [0, 0, 100, 0, 0]; }; };",
                    *argument),
                *options);
            cr_expect(fabs(fabs(y) - 1) < 1e-4, "%s %s: %g", *argument, *options, y);
        }
}

// A step that ends on a later knot must not be taken for noise around the first.
Test(knots, a_state_passes_many_rows_in_one_step) {
    write_sine(2000);
    const char form[] = "equations = `x' = 1; y' = f(%s) - y`; initial = { * = 0; }; t_end = 9; "
                        "tables = { f = `f.csv`; };";
    FOR_EACH_ADAPTIVE_METHOD(method)
        EXPECT_NEAR(final_y(FORMAT(form, "x"), FORMAT("-s method=%s", *method)),
                    final_y(FORMAT(form, "t"), ""), 1e-5);
}

Test(knots, kinks_and_jumps_cost_no_order) {
    write_sine(1013);
    FOR_EACH_OF(table, "{ x = [0, 0.37, 1.13, 1.13, 1.71, 2]; y = [0, 2, -1, 1, 3, 0]; }",
                "`f.csv`")
        FOR_EACH_OF(method, "be-filter", "bdf2") {
            const char *config = FORMAT("equations = `y' = f(t) - y^2`; initial = { y = 1; }; "
                                        "t_end = 2; tables = { f = %s; };",
                                        *table);
            const double truth = final_y(config, "-s rtol=1e-12"),
                         coarse =
                             final_y(config, FORMAT("-s method=%s -s step=0.004", *method)) - truth,
                         fine = final_y(config, FORMAT("-s method=%s -s step=0.00025", *method)) -
                                truth;
            cr_expect(log2(fabs(coarse / fine)) / 4 > 1.8, "%s %s: %g, %g", *table, *method, coarse,
                      fine);
        }
}

Test(knots, dense_smooth_rows_cost_a_step_each) {
    write_sine(5000);
    FOR_EACH_OF(method, "auto", "bdf", "rodas5p", "rkf45") {
        const Output output = run("equations = `y' = f(t) - y`; initial = { y = -0.5; }; t_end = "
                                  "10; tables = { f = `f.csv`; };",
                                  FORMAT("--stats -s output.rows=last -s method=%s", *method));
        EXPECT_NEAR(number_at(output, -1, "y"), (sin(10) - cos(10)) / 2, 1e-6);
        cr_expect_leq(statistic(output, "steps") + statistic(output, "rejected"), 5100, "%s",
                      *method);
    }
}

Test(knots, a_state_can_rest_on_one) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        const Output output = run("equations = `y' = f(y)`; initial = { y = 0; }; t_end = 100; "
                                  "tables = { f = { x = [0, 1, 2]; y = [1, 0, -5]; }; };",
                                  FORMAT("--stats -s method=%s", *method));
        EXPECT_NEAR(number_at(output, -1, "y"), 1, 1e-5);
        cr_expect_leq(statistic(output, "steps"), 300, "%s", *method);
    }
}

Test(knots, summaries_and_lanes_see_every_row) {
    const char config[] =
        "equations = `y' = k*f(t) - y; h = g(t)`; parameters = { k = 1; }; initial = { y = 1; }; "
        "t_end = 9; tables = { f = { x = [0, 3, 9]; y = [0, 1, 0]; }; g = { x = [0, 5, 5.001, "
        "5.002, 9]; y = [0, 0, 1000, 0, 0]; }; };";
    const Output output = run(config, "-s output.rows=last -s output.columns=max.h,integral.h,y");
    EXPECT_NEAR(number_at(output, -1, "max.h"), 1000, 1e-6);
    EXPECT_NEAR(number_at(output, -1, "integral.h"), 1, 1e-6);
    const char axes[] = "-p 'k=linspace(1, 2, 40)' -s output.columns=y,h";
    cr_expect_str_eq(befint("sweep", config, axes).out,
                     befint("sweep", config, FORMAT("%s --no-lanes", axes)).out);
    cr_expect_str_eq(befint("sweep", config, axes).out,
                     befint("sweep", config, FORMAT("%s -s code=interpreted", axes)).out);
}
