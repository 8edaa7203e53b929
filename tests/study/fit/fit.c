#include "support/support.h"

SUITE(fit);

#define DECAY "equations = `y' = -k*y`; parameters = { k = 1; }; initial = { y = 8; };"
#define HALVING "t,y\n1,4\n2,2\n3,1\n"
#define LINE "equations = `y' = a + b*t`; parameters = { a = 1; b = 1; }; initial = { y = 0; };"
#define BENDS_DOWN "t,y\n1,1.9\n2,3.6\n3,5.1\n4,6.4\n" // a = 2, b = -0.2
#define LOG_2 0.6931471805599453

static Output fit(const char *config, const char *data, const char *options) {
    write_file("d.csv", data);
    return befint("fit", config, FORMAT("d.csv %s", options));
}

static void expect_value(Output output, long row, double expected) {
    cr_assert_eq(output.status, 0, "%s: %s", output.command, output.err);
    EXPECT_NEAR(number_at(output, row, "value"), expected, 1e-5 * fabs(expected));
}

static const char *carried(const char *name) {
    return source_path(FORMAT("tests/cases/fit/%s", name));
}

Test(fit, intervals_cover_the_truth) {
    enum { FITS = 200 };
    size_t covered[2] = {0};
    for (size_t i = 0; i < FITS; i++) {
        const char *data = i % 2 ? "t,y,sd.y\n" : "t,y\n";
        for (int t = 0; t < 6; t++) {
            const double radius = sqrt(-2 * log(random_between(1e-300, 1))),
                         noise = 0.1 * radius * cos(random_between(0, 6.283185307179586));
            data = FORMAT("%s%d,%.9g%s\n", data, t, 5 * exp(-0.4 * t) + noise, i % 2 ? ",0.1" : "");
        }
        const Output output = fit(DECAY, data, "--free k,initial.y -q");
        for (long row = 0; row < 2; row++)
            covered[i % 2] += number_at(output, row, "lower95") < (row ? 5 : 0.4) &&
                              number_at(output, row, "upper95") > (row ? 5 : 0.4);
    }
    EXPECT_NEAR((double)covered[0] / FITS, 0.95, 0.04);
    EXPECT_NEAR((double)covered[1] / FITS, 0.95, 0.04);
}

Test(fit, reaches_the_certified_values_from_far_starts) {
    FOR_EACH_OF(start, "-p b1=1 -p b2=1", "-p b1=1 -p b2=10", "-p b1=1e5 -p b2=1e-4") {
        const Output output = shell("befint fit %s %s --free b1,b2 %s", carried("oxygen.cfg"),
                                    carried("oxygen.csv"), *start);
        expect_value(output, 0, 213.80940889);
        expect_value(output, 1, 0.54723748542);
    }
}

Test(fit, threads_and_lanes_change_nothing) {
    const char *command = FORMAT("befint fit %s %s --free k=0.01..10,V=1..100 --starts 12",
                                 carried("two-doses.cfg"), carried("two-doses.csv"));
    const Output one = shell("%s -j1 --no-lanes", command), many = shell("%s -j5", command);
    expect_exit(one, 0, "[0-9]+ of 13 starts reached the best");
    cr_expect_str_eq(one.out, many.out);
    cr_expect_str_eq(one.err, many.err);
}

Test(fit, starts_find_what_one_descent_misses) {
    const char *wave = "equations = `y'' = -w^2*y`; parameters = { w = 0.6; };"
                       "initial = { y = 1; y_t = 0; };",
               *data = "t,y\n";
    for (int i = 1; i <= 20; i++)
        data = FORMAT("%s%g,%.12g\n", data, 0.3 * i, cos(6 * 0.3 * i));
    cr_expect_lt(number_at(fit(wave, data, "--free w=0.5..8"), 0, "value"), 5);
    expect_value(fit(wave, data, "--free w=0.5..8 --starts 20"), 0, 6);
}

Test(fit, finds_its_way_off_a_plateau) {
    FOR_EACH_OF(start, "k -p k=50", "k -p k=1e-12", "k,initial.y -p k=1e6",
                "k=-5..5000 -p k=1000") {
        const Output output = fit(DECAY, HALVING, FORMAT("--free %s", *start));
        expect_value(output, 0, LOG_2);
        expect_exit(output, 0, "^$");
    }
    // While the inflow begins after all observations, its time has no effect.
    expect_value(
        fit("equations = `y' = t > lag`; parameters = { lag = 50; }; initial = { y = 0; };",
            "t,y\n4,2.5\n5,3.5\n", "--free lag"),
        0, 1.5);
}

Test(fit, a_value_that_starts_at_zero_may_have_any_size) {
    FOR_EACH_OF(power, "e-15", "e-6", "e6", "e15") {
        const Output output =
            fit(DECAY, FORMAT("t,y\n1,4%s\n2,2%s\n3,1%s\n", *power, *power, *power),
                "--free k,initial.y -i y=0");
        expect_value(output, 0, LOG_2);
        expect_value(output, 1, strtod(FORMAT("8%s", *power), NULL));
    }
    // A straight line, against the closed form of linear regression.
    const Output line = fit("equations = `y = a*t + b`; parameters = { a = 0; b = 0; };",
                            "t,y\n1e9,2\n2e9,4.1\n3e9,5.9\n", "--free a,b");
    expect_value(line, 0, 1.95e-9);
    expect_value(line, 1, 0.1);
}

Test(fit, takes_observations_that_are_all_zero) {
    expect_exit(fit(DECAY, "t,y\n1,0\n2,0\n", "--free k"), 0, "determines? k");
    // Shooting: the slope at which a throw lands at t = 2.
    expect_value(fit("equations = `h'' = -10`; initial = { h = 0; h_t = 1; };", "t,h\n2,0\n",
                     "--free initial.h_t"),
                 0, 10);
}

Test(fit, a_product_of_two_values_leaves_the_others_their_certified_errors) {
    const Output output = shell("befint fit %s %s --free b1,p,q", carried("unidentifiable.cfg"),
                                carried("oxygen.csv"));
    expect_exit(output, 0, "cannot tell these values apart.*: p, q");
    EXPECT_NEAR(number_at(output, 0, "standard_error"), 12.354515176, 1e-3);
}

Test(fit, says_when_a_value_ends_at_a_bound_or_at_zero) {
    const Output bounded = fit(DECAY, HALVING, "--free k=0.8..2");
    expect_exit(bounded, 0, "'k' ended at its lower bound");
    cr_expect_eq(number_at(bounded, 0, "value"), 0.8);
    const Output positive = fit(LINE, BENDS_DOWN, "--free a,b");
    expect_exit(positive, 0, "'b' ended at zero");
    expect_value(positive, 0, 50.0 / 30);
    expect_value(fit(LINE, BENDS_DOWN, "--free a,b=-1.."), 1, -0.2);
    expect_value(fit(LINE, BENDS_DOWN, "--free a,b -p b=0"), 1, -0.2);
}

Test(fit, a_failing_trial_point_is_only_rejected) {
    const char *blows_up = "equations = `y' = k*y^2`; parameters = { k = 0.1; };"
                           "initial = { y = 1; };",
               *data = "t,y\n0.5,1.9607843137\n1,50\n";
    expect_value(fit(blows_up, data, "--free k"), 0, 0.98);
    expect_exit(fit(blows_up, data, "--free k -p k=2"), 1, "cannot be run at the start");
    expect_value(fit(blows_up, data, "--free k=0.1..3 -p k=2 --starts 8"), 0, 0.98);
}

Test(fit, writes_its_best_point_if_it_cannot_converge) {
    const Output output = fit("equations = `y' = k + 1e-30*sqrt(2 - k)`; parameters = { k = 1; };"
                              "initial = { y = 0; };",
                              "t,y\n1,3\n2,6\n", "--free k");
    expect_exit(output, 1, "did not converge");
    EXPECT_NEAR(number_at(output, 0, "value"), 2, 1e-3);
}

Test(fit, reads_loose_headings_repeats_and_experiments) {
    const Output output = fit(DECAY,
                              "note,Initial.Y,TIME,Y,who\na,8,2,2,x\nb,2,1,1,x\nc,8,1,4,x\n"
                              "d,8,1,4,x\ne,2,3,NA,x\n",
                              "--free k");
    expect_value(output, 0, LOG_2);
    expect_exit(output, 0, "ignored: 'note', 'who'");
    expect_value(fit(DECAY, "day,y\n-1,16\n-2,32\n", "--free k -s t_end=-2"), 0, LOG_2);
}

Test(fit, warns_of_a_doubtful_time_column_and_of_data_past_t_end) {
    expect_exit(fit(DECAY, "k,day,y\n1,1,4\n1,2,2\n", "--free initial.y"), 0,
                "first column is taken as the time");
    expect_exit(fit(DECAY, "day,y\n1,4\n2,2\n", "--free k"), 0, "^$");
    const Output past = fit(LINE, BENDS_DOWN, "--free a -p b=0 -s t_end=2");
    expect_exit(past, 0, "past t_end, and all of it is fitted");
    expect_value(past, 0, 50.0 / 30);
    expect_exit(fit(DECAY "t_end = 2;", HALVING, "--free k"), 0, "^$");
}

Test(fit, observes_an_algebraic_unknown) {
    // y = 1/(1 + k t), and z = k y^2.
    const char *config = "equations = `y' = -z; z: 0 = z - k*y^2`; parameters = { k = 3; };"
                         "initial = { y = 1; z = 0; };",
               *data = "t,z\n0,1\n1,0.25\n3,0.0625\n";
    expect_value(fit(config, data, "--free k"), 0, 1);
    expect_exit(fit(config, data, "--free initial.z"), 2, "fixed by an algebraic equation");
}

Test(fit, takes_an_sbml_file_and_saves_it_as_a_config) {
    const char *model = source_path("configs/enzyme.xml");
    shell("befint run %s -s t_end=8 -s output.every=1 -s output.columns=t,S,P -s rtol=1e-10 "
          "-p kcat=0.7 -i E=1.5 -o d.csv",
          model);
    const Output output = shell("befint fit %s d.csv --free kcat,initial.E --save s.cfg", model);
    expect_value(output, 0, 0.7);
    expect_value(output, 1, 1.5);
    EXPECT_NEAR(number_at(shell("befint run s.cfg"), -1, "P"),
                number_at(shell("cat d.csv"), -1, "P"), 1e-4);
}

// As SBML is imported where a volume may change.
#define DILUTED "equations = `n' = -k*n; c = n/V; twice = 2*n`; parameters = { k = 1; V = 3; };"

Test(fit, frees_a_concentration_whose_state_is_its_amount) {
    const char *data = "t,c\n1,4\n2,2\n3,1\n";
    expect_value(fit(DILUTED "initial = { n = 15; };", data, "--free k,initial.c=4..9"), 1, 8);
    expect_exit(fit(DILUTED "initial = { n = 1; };", data, "--free initial.twice=4..9"), 2,
                "not a state");
    expect_value(
        fit(DILUTED "initial = { n = 1; };", data, "--free k,initial.n -i c=5 --save s.cfg"), 1,
        24);
    EXPECT_NEAR(number_at(shell("befint run s.cfg"), 0, "n"), 24, 1e-4);
}

Test(fit, saves_the_control_that_the_layers_chose) {
    expect_value(fit(DECAY "tol = 1e-3;", HALVING, "--free k -s rtol=1e-8 --save s.cfg"), 0, LOG_2);
    EXPECT_NEAR(number_at(shell("befint run s.cfg"), -1, "y"), 1, 1e-6);
}

Test(fit, a_table_read_outside_its_rows_fails_as_in_a_run) {
    const char *table = "parameters = { k = 1; }; initial = { y = 8; };"
                        "tables = { f = { x = [0, 2.5]; y = [1, 1]; }; };",
               *helper = FORMAT("equations = `y' = -k*y; h = y*f(t)`; %s", table);
    expect_exit(fit(FORMAT("equations = `y' = -k*y`; %s"
                           "events = ({ when = `f(t) > 2`; set = `y = 0`; });",
                           table),
                    HALVING, "--free k"),
                1, "the table 'f' is read at");
    expect_exit(fit(helper, "t,h\n1,4\n3,1\n", "--free k"), 1, "the table 'f' is read at 3");
    expect_value(fit(helper, "t,h,y\n1,4,\n3,,1\n", "--free k"), 0, LOG_2);
}

Test(fit, takes_constraints_arrays_and_fixed_steps) {
    expect_value(fit("equations = `y' = -z; z: 0 = z - k*y`; parameters = { k = 1; };"
                     "initial = { y = 8; z = 0; };",
                     HALVING, "--free k"),
                 0, LOG_2);
    expect_value(fit("equations = `u[i]' = -k*u[i] for i = 1..2`; parameters = { k = 1; };"
                     "initial = { u = 1; };",
                     "t,u_2\n1,4\n2,2\n3,1\n", "--free initial.u_2,k"),
                 0, 8);
    expect_value(fit(DECAY, HALVING, "--free k -s method=be -s step=1"), 0, 1);
}

Test(fit, compiles_anew_where_tables_or_shapes_differ) {
    expect_value(fit("equations = `y' = flow(t)`; parameters = { peak = 1; }; initial = { y = 0; };"
                     "tables = { flow = { x = [0, 1, 2]; y = [0, `peak`, 0]; }; };",
                     "t,y\n1,1.5\n2,3\n", "--free peak"),
                 0, 3);
    expect_value(fit("equations = `u[i]' = -k*n*u[i] for i = 1..n`; parameters = { k = 1; n = 1; };"
                     "initial = { u = 8; };",
                     "t,u_1,n\n1,4,1\n1,2,2\n", "--free k"),
                 0, LOG_2);
}

Test(fit, saves_a_config_that_runs_from_another_folder) {
    shell("mkdir out");
    write_file("flow.csv", "t,flow\n0,1\n9,1\n");
    expect_value(fit("equations = `y' = -k*flow(t)*y`; parameters = { k = 1; };"
                     "tables = { flow = `flow.csv`; }; initial = { * = 1; }; atol = 1e-9;"
                     "events = ({ at = [2.5]; set = `y = 2*y`; }); output = { every = 1; };",
                     "t,y\n1,4\n2,2\n3,2\n", "--free k,initial.y --save out/fitted.cfg"),
                 0, LOG_2);
    const Output output = shell("cd out && befint run fitted.cfg");
    cr_expect_str_eq(column_text(output, "t"), "0 1 2 3");
    EXPECT_NEAR(number_at(output, -1, "y"), 2, 1e-4);
}

Test(fit, plots_the_data_on_the_curves) {
    const Output output =
        shell("befint fit %s %s --free beta,gamma,initial.ill --plot fit.svg",
              source_path("configs/outbreak.cfg"), source_path("configs/outbreak.csv"));
    EXPECT_NEAR(number_at(output, 0, "value"), 1.7, 0.1);
    cr_expect_str_eq(shell("grep -c '<use .*#gpPt6. transform' fit.svg").out, "14\n");
}

Test(fit, an_interrupt_writes_the_best_point) {
    write_file("d.csv", "t,y\n1,4\n2,2\n3,1\n1000,0\n");
    befint("check", DECAY "max_step = 0.1;", "");
    const Output output =
        shell("timeout 1 befint fit m.cfg d.csv --free k --starts 100000 -j1 --save s.cfg | cat");
    expect_exit(output, 0, "interrupted; this is the best point");
    EXPECT_NEAR(number_at(output, 0, "value"), LOG_2, 0.31);
    cr_expect(read_file("s.cfg"));
}

Test(fit, refuses_bad_input) {
    expect_exit(fit(DECAY, HALVING, ""), 2, "needs --free");
    expect_exit(befint("fit", DECAY, "--free k"), 2, "needs a file of data");
    expect_exit(fit(DECAY, HALVING, "--free y"), 2, "not a parameter.*initial\\.y");
    expect_exit(fit(DECAY, HALVING, "--free k,k"), 2, "twice");
    expect_exit(fit(DECAY, HALVING, "--free k=2"), 2, "expected bounds");
    expect_exit(fit(DECAY, HALVING, "--free k=2..1"), 2, "below the upper");
    expect_exit(fit(DECAY, HALVING, "--free k=2..3"), 2, "outside its bounds");
    expect_exit(fit(DECAY, HALVING, "--free k --save d.csv"), 2, "d\\.csv");
    expect_exit(fit(DECAY, "t,y\n1,4\n", "--free k,initial.y"), 2, "fewer observations");
    expect_exit(fit(DECAY, "t,y\n1,4\n-1,2\n", "--free k"), 2, "d.csv:3: .*before t_start");
    expect_exit(fit(DECAY, HALVING, "--free k -s t_end=-1"), 2, "goes backward");
    expect_exit(fit(DECAY, "t,y,sd.y\n1,4,1\n2,2,0\n", "--free k"), 2, "d.csv:3: .*positive");
    expect_exit(fit(DECAY, "t,y\n1,4 mg\n", "--free k"), 2, "d.csv:2: .*not a finite number");
    expect_exit(fit(DECAY, "t,x\n1,4\n", "--free k"), 2, "no observations");
    expect_exit(fit(DECAY, "t,y,k\n1,4,1\n", "--free k"), 2, "is free, but");
    const char *array = "equations = `u[i]' = -u[i] for i = 1..n`; parameters = { n = 2; };"
                        "initial = { u = 1; };";
    expect_exit(fit(array, "t,u_1\n1,1\n", "--free n"), 2, "shapes an array");
    expect_exit(fit(array, "t,u_1\n1,1\n", "--free initial.u_3"), 2, "outside the array");
}
