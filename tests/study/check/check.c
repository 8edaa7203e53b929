#include "support/support.h"

SUITE(check);

// x is cos(t), whatever the tolerance says.
static const char spring[] =
    "equations = \"x' = v; v' = -x\"; initial = { x = 1; v = 0; }; t_end = 300;";
static const char seed[] = "equations = \"y' = (t - 10)*y\"; initial = { y = 1; }; t_end = 20;";

static double largest_error(Output output) {
    double error = 0;
    for (long row = 0; row < (long)output.rows; row++) {
        const double t = number_at(output, row, "t");
        error = larger(larger(fabs(number_at(output, row, "x") - cos(t)),
                              fabs(number_at(output, row, "v") + sin(t))),
                       error);
    }
    return error;
}

Test(check, the_estimate_follows_the_true_error_and_warns_above_a_hundredth) {
    int warnings = 0, silences = 0;
    FOR_EACH_ADAPTIVE_METHOD(method) {
        FOR_EACH_OF(rtol, "1e-2", "1e-3", "1e-4", "1e-6") {
            const Output output =
                run(spring,
                    FORMAT("--stats -s output.every=0.1 -s method=%s -s rtol=%s", *method, *rtol));
            const double error = largest_error(output), estimate = statistic(output, "error");
            const bool warns = matches(output.err, "inaccurate");
            cr_expect(estimate > error / 2 && estimate < 2 * error, "%s: %g for %g", output.command,
                      estimate, error);
            cr_expect(warns ? error > 0.003 : error < 0.03, "%s", output.command);
            warnings += warns;
            silences += !warns;
        }
    }
    cr_expect(warnings >= 4 && silences >= 4);
}

Test(check, the_shipped_models_are_checked_and_found_right) {
    FOR_EACH_OF(name, "bouncing-ball", "dosing", "field", "hires", "neuron", "oregonator",
                "pollution", "robertson", "steady-state", "van-der-pol") {
        const Output output = shell("befint run '%s' --stats -s output.rows=last",
                                    source_path(FORMAT("configs/%s.cfg", *name)));
        expect_exit(output, 0, "^\\{[^\n]*\"error\": [0-9][^\n]*\\}\n$");
        cr_expect_lt(statistic(output, "error"), 1e-3, "%s", *name);
    }
}

Test(check, it_changes_neither_the_rows_nor_the_counts) {
    const Output checked = run(spring, "--stats -s rtol=1e-2"),
                 unchecked = run(spring, "--stats -s rtol=1e-2 -s verify=never"),
                 quiet = run(spring, "-q -s rtol=1e-2");
    expect_exit(checked, 0, "inaccurate");
    expect_exit(unchecked, 0, "^\\{[^\n]*\"error\": null");
    expect_exit(quiet, 0, "^$");
    cr_expect_str_eq(checked.out, unchecked.out);
    cr_expect_str_eq(checked.out, quiet.out);
    FOR_EACH_OF(count, "steps", "rejected", "rhs_evals", "jacobians", "factorizations")
        cr_expect_eq(statistic(checked, *count), statistic(unchecked, *count), "%s", *count);
}

Test(check, the_error_column_has_the_error_of_each_row) {
    const char *options = "-q -s rtol=1e-3 -s output.every=25 -s output.columns=t,x,v";
    const Output output = run(spring, FORMAT("%s,solver.error", options));
    cr_expect_str_eq(column_text(output, "x"), column_text(run(spring, options), "x"));
    for (long row = 0; row < (long)output.rows; row++) {
        const double t = number_at(output, row, "t"),
                     error = larger(fabs(number_at(output, row, "x") - cos(t)),
                                    fabs(number_at(output, row, "v") + sin(t)));
        EXPECT_NEAR(number_at(output, row, "solver.error"), error, 0.05 * error);
    }
}

Test(check, accuracy_bounds_the_whole_run) {
    FOR_EACH_ADAPTIVE_METHOD(method) {
        for (int digits = 2; digits <= 8; digits += 3) {
            const Output output =
                run(spring,
                    FORMAT("-s output.every=0.7 -s method=%s -s accuracy=1e-%d", *method, digits));
            expect_exit(output, 0, "^$");
            cr_expect_leq(largest_error(output), pow(10, -digits), "%s", output.command);
        }
    }
}

Test(check, an_accuracy_that_cannot_be_met_writes_nothing) {
    const Output output =
        shell("befint run lorenz -p sigma=10 -p r=28 -p b=8/3 -s t_end=100 -s accuracy=1e-3");
    expect_exit(output, 1, "no tolerance meets.*chaos");
    cr_expect_str_empty(output.out);
    const Output swept =
        shell("befint sweep lorenz -p sigma=10 -p r=28 -p b=8/3 -s t_end=1,100 -s accuracy=1e-3");
    cr_expect_str_eq(column_text(swept, "status"), "ok accuracy");
}

Test(check, a_trough_below_a_given_atol_is_named) {
    expect_exit(run(seed, "-s atol=1e-9 -s method=bdf"), 0,
                "inaccurate.*'y' was below atol.*-s atol=,");
    const Output mended = run(seed, "-s atol=1e-9 -s method=bdf -s atol=");
    expect_exit(mended, 0, "^$");
    EXPECT_NEAR(number_at(mended, -1, "y"), 1, 1e-3);
}

Test(check, a_failure_below_a_given_atol_is_no_blow_up) {
    static const char config[] = "equations = \"y' = 30*sin(t)*y - y^2\"; initial = { y = 1; }; "
                                 "t_end = 30; method = \"bdf\";";
    int failures = 0;
    FOR_EACH_OF(atol, "1e-3", "1e-4", "1e-5", "1e-6", "1e-7", "1e-8", "1e-9") {
        const Output output = befint("run", config, FORMAT("-s atol=%s", *atol));
        expect_exit(output, output.status, "'y' was below atol");
        failures += output.status;
        cr_expect_str_eq(
            column_text(befint("sweep", config, FORMAT("-s atol=%s", *atol)), "status"),
            output.status ? "atol" : "ok");
    }
    cr_expect_gt(failures, 0);
    expect_exit(run(config, ""), 0, "^$");
}

Test(check, a_true_blow_up_is_still_called_one) {
    FOR_EACH_OF(options, "", "-s atol=1e-6", "-s method=rodas5p", "-s method=bdf -s rtol=1e-2")
        expect_exit(
            befint("run", "equations = \"y' = y^2\"; initial = { y = 1; }; t_end = 2;", *options),
            1, "blows up");
}

Test(check, fixed_steps_are_checked_on_demand) {
    const char *options = "-s method=be -s step=0.01 -s t_end=30 -s verify=always";
    expect_exit(run(spring, "-s method=be -s step=0.01"), 0, "^$");
    expect_exit(run(spring, options), 0,
                "steps are too long.*-s method=auto -s control=smooth -s accuracy=1e-3");
    const Output mended =
        run(spring, FORMAT("%s -s method=auto -s control=smooth -s accuracy=1e-3", options));
    cr_expect(!matches(mended.err, "inaccurate") && largest_error(mended) < 1e-3);
}

Test(check, a_run_too_long_to_check_is_judged_by_its_trend) {
    expect_exit(run(spring, "-s rtol=1e-5 -s t_end=6e5 -s output.rows=last"), 0,
                "may be inaccurate.*growing steadily");
}

Test(check, a_sweep_warns_once_and_alike_on_any_threads) {
    const char *options = "-s rtol=1e-2 -s 't_end=linspace(1, 300, 100)'";
    const Output one = befint("sweep", spring, FORMAT("%s -j1", options));
    expect_exit(one, 0, "of the 33 runs checked \\(of 100\\) are in doubt");
    cr_expect(!matches(one.err, "warning.*warning"), "%s", one.err);
    FOR_EACH_OF(more, "-j2", "-j5", "-j3") {
        const Output other = befint("sweep", spring, FORMAT("%s %s", options, *more));
        cr_expect_str_eq(other.err, one.err);
        cr_expect_str_eq(other.out, one.out);
    }
}

Test(check, a_term_that_is_regrouped_out_of_range_is_named) {
    expect_exit(run("equations = \"x' = 0; y' = a*(a*x)\"; parameters = { a = 1e-200; }; "
                    "initial = { x = 1e250; y = 0; }; t_end = 1;",
                    ""),
                0, "inaccurate in 'y'.*range of a double");
}

Test(check, rounding_that_uses_up_the_steps_is_named) {
    expect_exit(befint("run",
                       "equations = \"x' = -x; y' = (x + 1e8)^2 - 1e16 - 2e8*x\"; "
                       "initial = { x = 1; y = 0; }; t_end = 10;",
                       "-s max_steps=1e4"),
                1, "rounding in its rate");
}

Test(check, rows_inside_steps_at_the_stability_limit_are_doubted) {
    static const char flow[] = "equations = \"u[0] = max(sin(t), 0); u[i]' = 199*(u[i-1] - u[i]) - "
                               "100*u[i]^2 for i = 1..40\"; "
                               "initial = { * = 0; }; t_end = 10; nonnegative = \"*\"; method = "
                               "\"dop853\"; rtol = 1e-3; output = { rows = \"last\"; };";
    expect_exit(run(flow, ""), 0, "inaccurate.*limit of stability.*accuracy=1e-3");
    expect_exit(run(flow, "-s accuracy=1e-3"), 0, "^$");
}
