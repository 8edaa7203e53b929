#include "support/support.h"

SUITE(adaptive_lanes);

// The C library hides instruction sets from befint when told to, and from its own sin and exp.
static const char *const processors[] = {"", "GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX512F",
                                         "GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX512F,-AVX2"};

// The counts of work, which come first.
static const char *work_of(Output output) {
    const char *start = strstr(output.err, "{\"steps");
    return arena_text(arena, start, (size_t)(strstr(start, "\"linear_solver") - start));
}

// Returns how many runs took lanes.
static double expect_same_bytes(const char *config, const char *arguments) {
    write_file("m.cfg", config);
    double count = 0;
    for (size_t i = COUNT_OF(processors); i-- > 0;) {
        const char *command =
            FORMAT("%s befint sweep m.cfg %s --stats -s verify=never", processors[i], arguments);
        const Output alone = shell("%s -j 1 --no-lanes", command),
                     wide = shell("%s -j %zu", command, i + 1);
        cr_assert(alone.status <= 1 && statistic(alone, "lane_runs") == 0, "%s", alone.err);
        cr_expect(wide.status == alone.status && strcmp(wide.out, alone.out) == 0, "%s\n%s",
                  command, config);
        cr_expect_str_eq(work_of(wide), work_of(alone));
        count = statistic(wide, "lane_runs");
    }
    return count;
}

static const char van_der_pol[] =
    "equations = `x'' = mu*(1 - x^2)*x_t - x`; initial = { x = 2; x_t = 0; };"
    "parameters = { mu = 1; }; t_end = `3*mu + 10`;";

Test(adaptive_lanes, neighbours_change_method_at_different_times) {
    static const char *const rows[] = {"",
                                       "-s output.every=7",
                                       "-s output.times=1,2,9.5",
                                       "-s output.rows=steps",
                                       "-s output.columns=max.x,integral.x",
                                       "-s output.rows=curve -s t_end=4"};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        cr_expect_geq(
            expect_same_bytes(van_der_pol, FORMAT("-p 'mu=geomspace(0.1, 300, 40)' %s", rows[i])),
            30);
    expect_same_bytes(
        van_der_pol,
        "-p 'mu=geomspace(0.1, 30, 20)' -s method=auto,rodas5p,dop853,bdf -s rtol=1e-3,1e-9");
}

Test(adaptive_lanes, neighbours_differ_a_thousandfold_in_steps) {
    cr_expect_geq(expect_same_bytes(van_der_pol, "-p 'mu=linspace(1, 2, 12)' -s t_end=2,2000,-0.5"),
                  24);
}

Test(adaptive_lanes, a_row_has_the_bytes_of_a_single_run) {
    const Output swept = befint("sweep", van_der_pol, "-p 'mu=linspace(1, 64, 64)'");
    for (int mu = 1; mu <= 64; mu += 21)
        cr_expect_eq(
            number_at(swept, mu - 1, "x"),
            number_at(run(van_der_pol, FORMAT("-p mu=%d -s output.rows=last", mu)), 0, "x"));
}

Test(adaptive_lanes, runs_that_fail_or_are_limited_do_not_disturb_the_others) {
    const char config[] = "equations = `y' = a*y^2 + sin(t)/10`; initial = { y = 1; }; parameters "
                          "= { a = 0; }; t_end = 9;";
    cr_expect_gt(expect_same_bytes(config, "-p 'a=linspace(-1, 0.5, 50)'"), 25);
    expect_same_bytes(van_der_pol, "-s 'max_steps=linspace(10, 200, 191)' -s t_end=40");
    expect_same_bytes(van_der_pol, "-s 'min_step=geomspace(0.001, 0.3, 20)' -s max_step=0.3,9");
}

Test(adaptive_lanes, guards_events_and_switches_work_in_lanes) {
    static const char *const table[] = {
        "equations = `s' = -k*s/(1e-4 + s); p' = k*s/(1e-4 + s)`; initial = { s = 9; p = 0; };",
        "equations = `y' = -y + 50*exp(-((t - 9*k)/0.01)^2)`; initial = { y = 1; };",
        "equations = `h' = -k*sqrt(h); z' = h^1.5`; initial = { h = 4; z = 0; };",
        "equations = `h' = k*sin(t) - 0.5`; initial = { h = 1; }; nonnegative = `h`;",
        "equations = `x' = x*(40*k - y); y' = y*(x - 1)`; initial = { x = 9; y = 1; };",
        "equations = `a' = -k*a + (mod(t, 3) < 1); b' = a - 1e4*b`; initial = { * = 0; };",
        "equations = `a' = -k*a; b' = a - 1e4*b`; initial = { * = 0; };"
        "events = ({ every = 2; set = `a = a + 1; k = 1.1*k`; });",
        "equations = `h'' = -9*k`; initial = { h = 9; h_t = 0; };"
        "events = ({ when = `h < 0`; set = `h_t = -0.99*h_t`; });"};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        cr_expect_geq(expect_same_bytes(FORMAT("%s parameters = { k = 1; }; t_end = 20;", table[i]),
                                        "-p 'k=linspace(0.5, 2, 24)' -s output.every=5"),
                      16, "%s", table[i]);
}

Test(adaptive_lanes, runs_with_too_many_rows_to_hold_leave_the_lanes) {
    cr_expect_lt(expect_same_bytes(van_der_pol,
                                   "-p 'mu=linspace(1, 2, 6)' -s t_end=1,20 -s output.every=0.002"),
                 12);
}
