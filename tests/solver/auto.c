#include "support/support.h"

SUITE(auto_method);

// The methods of a run in order, each named once for as long as it lasts.
static const char *methods_used(const char *config) {
    const Output o = run(config, "-s output.columns=t,solver.method");
    cr_expect_str_eq(text_at(o, 0, "solver.method"), "");
    const char *names = text_at(o, 1, "solver.method");
    for (long i = 2; i < (long)o.rows; i++)
        if (strcmp(text_at(o, i, "solver.method"), text_at(o, i - 1, "solver.method")) != 0)
            names = FORMAT("%s %s", names, text_at(o, i, "solver.method"));
    return names;
}

static const char stiff_for_a_while[] =
    "equations = `z[i]' = -if(10 < t < 20, 1e6, 1)*(z[i] - sin(t)) + cos(t) for i = 1..N`; "
    "initial = { z = 0; }; t_end = 60;";

Test(auto_method, it_changes_both_ways_and_keeps_the_solution) {
    static const char *const table[][2] = {{"1", "dop853 rodas5p dop853"},
                                           {"300", "dop853 bdf dop853"}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const char *config = FORMAT("%s parameters = { N = %s; };", stiff_for_a_while, table[i][0]);
        cr_expect_str_eq(methods_used(config), table[i][1]);
        const Output o = run(config, "-s output.columns=t,z_1 -s output.every=0.05");
        for (long row = 0; row < (long)o.rows; row++)
            EXPECT_NEAR(number_at(o, row, "z_1"), sin(number_at(o, row, "t")), 2e-5);
    }
}

Test(auto_method, it_takes_bdf_where_factorising_is_dear) {
    static const char *const table[][3] = {
        {"-u[i] + u[max(i - 1, 1)]/2", "", "rodas5p"},
        {"-u[i] - s/80", "", "bdf"},
        {"-u[i] + u[max(i - 1, 1)]/2", "linear_solver = `sparse`;", "bdf"}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(run(FORMAT("equations = `s = sum(u[j] for j = 1..40); u[i]' = 1e6*(sin(t) + "
                               "%s) for i = 1..40`; initial = { u = 0; }; t_end = 9; %s",
                               table[i][0], table[i][1]),
                        "--stats -s output.rows=last"),
                    0, FORMAT("\"method\": \"%s\"", table[i][2]));
}

Test(auto_method, it_judges_alike_on_every_scale_of_time_and_backward) {
    FOR_EACH_OF(scale, "1", "1e-200", "1e200", "-1")
        cr_expect(matches(methods_used(
                              FORMAT("equations = `x' = (1 - x)/T; y' = 1e6*(x - y)/T`; parameters "
                                     "= { T = %s; }; initial = { * = 0; }; t_end = `10*T`;",
                                     *scale)),
                          "^(dop853 )?rodas5p$"),
                  "%s", *scale);
}

// dop853 takes 380,000 steps here, without ever coming near its limit of stability.
Test(auto_method, it_leaves_dop853_where_that_has_lost_its_order) {
    Runner *runner = runner_of("equations = `y' = -1000*(y - sin(t)) + cos(t)`; initial = { y = 0; "
                               "}; t_end = 200; rtol = 1e-12; atol = 1e-12; max_steps = 60000;");
    EXPECT_NEAR(integrate(runner)[0], sin(200), 1e-10);
}

Test(auto_method, a_long_orbit_stays_with_dop853) {
    Runner *runner = runner_of("equations = `r3 = (x^2 + y^2)^1.5; x'' = -x/r3; y'' = -y/r3`; "
                               "initial = { x = 0.4; y_t = 2; * = 0; }; t_end = 5000;");
    integrate(runner);
    const Work *work = run_work(&runner->run);
    cr_expect(work->steps_by[METHOD_DOP853] > work->steps / 100 * 99);
}

// Each run ends stiff, and begins with attempts that are too long for the logarithm.
Test(auto_method, equal_runs_of_a_sweep_do_not_depend_on_the_run_before) {
    const char config[] =
        "equations = `y' = -k*t*(y - cos(t) - 2)*log(y)`; parameters = { k = 1; };"
        "initial = { y = 1e6; }; t_end = 100; step = 100; method = `auto`;";
    const char *alone = text_at(run(config, "-p k=100 -s output.rows=last"), 0, "y");
    FOR_EACH_OF(lanes, "", "--no-lanes") {
        const Output o =
            befint("sweep", config, FORMAT("-p 'k=linspace(100, 100, 20)' -j 1 %s", *lanes));
        for (long row = 0; row < 20; row++)
            cr_expect_str_eq(text_at(o, row, "y"), alone);
    }
}

Test(auto_method, the_curvature_column_makes_it_bdf) {
    const Output o =
        run("problem = `sussman`;", "-s output.columns=solver.curvature,solver.method");
    cr_expect_str_eq(text_at(o, -1, "solver.method"), "bdf");
    cr_expect(number_at(o, -1, "solver.curvature") > 0);
}

Test(auto_method, the_statistics_name_what_was_used) {
    expect_exit(run("problem = `pendulum`;", "--stats"), 0,
                "\"factorizations\": 0, \"linear_solver\": \"none\", \"method\": \"dop853\", "
                "\"code\": \"[a-z]+\"");
    expect_exit(run("problem = `robertson`;", "--stats"), 0,
                "\"linear_solver\": \"unrolled\", \"method\": \"rodas5p\"");
    expect_exit(run("problem = `sussman`; step = 0.1;", "--stats"), 0,
                "\"linear_solver\": \"dense\", \"method\": \"be-filter\"");
}

Test(auto_method, with_constraints_it_does_the_work_of_rodas5p_and_no_more) {
    const char config[] =
        "equations = `x' = z - x; z: 0 = z - sin(t)`; initial = { * = 0; }; t_end = 1;";
    cr_expect_eq(statistic(run(config, "--stats"), "rhs_evals"),
                 statistic(run(config, "--stats -s method=rodas5p"), "rhs_evals"));
}
