#include "support/support.h"

SUITE(layers);

static void expect_in_force(const char *settings, const char *options, const char *pattern) {
    const Output output = befint("check", FORMAT("problem = `lorenz`; %s", settings), options);
    cr_expect(output.status == 0 && matches(output.out, pattern), "%s\n%s%s", output.command,
              output.out, output.err);
}

Test(layers, the_latest_tolerance_decides_the_control) {
    expect_in_force("", "", "method = auto\n  control = smooth");
    expect_in_force("step = 0.1;", "", "be-filter\n  control = fixed.*max_steps = none");
    expect_in_force("step = 0.1;", "-s step=", "smooth");
    expect_in_force("step = 0.1; tol = 1;", "", "be-filter\n  control = halve-double");
    expect_in_force("tol = 1;", "-s atol.x=1e-3", "x = -10, atol 0.001.*auto\n  control = smooth");
    expect_in_force("rtol = 1e-3;", "-s tol=1", "halve-double");
    expect_in_force("rtol = 1e-3; tol = 1; control = `Halve Double`;", "", "halve-double");
    expect_in_force("method = `BE_FILTER`;", "", "be-filter\n  control = smooth");
    expect_in_force("method = `leapfrog`; step = 1;", "", "nu = 0.1");
}

Test(layers, later_layers_win_key_by_key) {
    expect_in_force("parameters = { r = 28; b = `r/4`; };", "-p r=8 --initial=y=b -s 't_end=2*b'",
                    "y = 2\n.*sigma = 12\n  r = 8\n  b = 2.*t_end = 4");
    expect_in_force("atol = { x = 1; * = 2; };", "-s atol=3", "atol = 3");
    expect_in_force("output = { every = 1; digits = 4; };", "-s output.times=1,2 -s output.from=1",
                    "times = 2 times\n  output.from = 1\n  output.digits = 4");
    expect_in_force("", "-s problem=sussman -s 'nonnegative=u1,u2'", "u2 = 0, nonnegative");
    expect_in_force("",
                    "-s 'events=({ name = \"e\"; at = 1; stop = true; })' -s 'initial={ x = 3; }'",
                    "x = 3.*e = at set times, stops");
    expect_in_force("sweep = { parameters = { r = [1, 2, 3]; }; };", "",
                    "r = 12.*sweep \\(3 runs\\)");
    expect_in_force("sweep = { t_end = [1, 2]; step = [1]; }; method = `leapfrog`;", "",
                    "t_end = 1.*2 runs");
    cr_expect(matches(shell("befint check heat").out,
                      "u_3 = [^\n]*\n  \\.\\.\\.\n  u_98.*linear_solver = unrolled"));
}

Test(layers, settings_that_contradict_are_refused) {
    static const char *const table[][2] = {
        {"-s tol=1 -s rtol=0.1", "halving.*smooth"},
        {"-s method=bdf -s control=fixed", "always has smooth"},
        {"-s method=leapfrog", "needs 'step'"},
        {"-s control=halve-double", "needs 'tol'"},
        {"-s t_end=", "t_end is missing"},
        {"-s step=0", "positive"},
        {"-s step=1e-300", "limit"},
        {"-s step=0,1", "decimal point"},
        {"-s rtol=-1", "rtol must"},
        {"-s atol=-1", "zero or positive"},
        {"-s atol=0 -i y=0", "'y'.*starts at zero"},
        {"-s max_steps=1.5", "whole"},
        {"-s min_step=2 -s max_step=1", "larger"},
        {"-s nu=-2.1", "zero-stable"},
        {"-s step=1 -s nu=-1 -s filter_passes=3", "zero-stable"},
        {"-s step=1 -s method=leapfrog -s nu=a-stable", "number"},
        {"-s nonnegative=x", "starts at -10"},
        {"-s method=euler", "be, be-filter"},
        {"-s output.every=1 -s output.rows=last", "both"},
        {"-s output.times=1,9", "outside"},
        {"-s output.times=2,1", "order"},
        {"-s 'output.times=geomspace(0, 1, 3)'", "zero"},
        {"-s 'output.times=linspace(0, 1, 0.1)'", "how many"},
        {"-s 'output.times=linspace(0, 1)'", "three"},
        {"-s output.columns=t,w", "unknown column"},
        {"-s output.columns=error.x", "exact"},
        {"-s output.columns=solver.stp", "solver.step"},
        {"-s output.digits=0", "1 to 17"},
        {"-s r=3", "-p"},
        {"-p x=3", "-i x="},
        {"-s nu=stable", "mean 'a-stable'"},
        {"-s output=a.csv", "-o"},
        {"-s method=be,bdf", "sweep"},
        {"-p step=3", "-s"},
        {"-p r", "NAME=VALUE"},
        {"-p q=", "no parameter"},
        {"-s problem=lorenzo", "mean 'lorenz'"}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(shell("befint run lorenz %s", table[i][0]), 2, table[i][1]);
    expect_exit(shell("befint run heat -i 'u=[1,2]'"), 2, "100 states.*2 values");
}

Test(layers, settings_without_their_expected_effect_are_warned_of) {
    static const char *const table[][2] = {{"-s nu=0.5", "nu is ignored by auto"},
                                           {"-s step=0.1 -s max_step=1", "max_step is ignored"},
                                           {"-s method=rkf45 -s linear_solver=dense", "ignored"},
                                           {"-s step=0.1 -s tol=1", "only its first"},
                                           {"-s tol=1 -s nu=0.5", "first order"},
                                           {"-s step=0.1 -s filter_passes=2", "first order"},
                                           {"-s output.rows=events", "no events"},
                                           {"-s output.from=9", "no rows"}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        expect_exit(shell("befint run lorenz %s", table[i][0]), 0,
                    FORMAT("warning: .*%s", table[i][1]));
        expect_exit(shell("befint run lorenz -q %s", table[i][0]), 0, "^$");
    }
    expect_exit(
        befint("run",
               "equations = `y' = 1`; parameters = { k = 1; }; initial = { y = 1; }; t_end = 1;",
               ""),
        0, "'k' is never used");
}
