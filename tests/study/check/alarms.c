// Runs that are right and must draw no warning, and failures that must get the advice that fits.
#include "study/runner/verify.h"
#include "support/support.h"

SUITE(alarms);

Test(alarms, an_unknown_that_is_only_cancellation_is_not_judged) {
    FOR_EACH_OF(more, "", "d: 0 = d - 1000*c", "q' = c") {
        const char *config =
            FORMAT("equations = `a' = -a + b*c; b' = a - 2*b*c; c: 0 = a + b + c - 1; %s`; "
                   "initial = { a = 1; * = 0; }; t_end = 10;",
                   *more);
        FOR_EACH_OF(method, "auto", "bdf") {
            const Output o = run(config, FORMAT("-s method=%s", *method));
            expect_exit(o, 0, "^$");
            EXPECT_NEAR(number_at(o, -1, "a"), exp(-10), 1e-8);
        }
    }
}

Test(alarms, a_small_unknown_that_is_resolved_is_still_judged) {
    const char config[] = "equations = `x' = -x; z: 0 = z + x - exp(-t) - 1e-5*sin(t)`; "
                          "initial = { x = 1; z = 0; }; t_end = 3;";
    expect_exit(run(config, "-s method=bdf -s rtol=1e-4"), 0, "inaccurate: 'z'");
}

Test(alarms, a_constraint_on_time_may_start_late) {
    const char config[] = "equations = `x' = -x + z; z: 0 = z - 10*w; w: 0 = w - sin(3*(t - t0))`; "
                          "parameters = { t0 = 0; span = 1; }; initial = { * = 0; }; "
                          "t_start = `t0`; t_end = `t0 + span`;";
    FOR_EACH_OF(start, "1e6", "1.7e9") {
        FOR_EACH_OF(method, "auto", "bdf") {
            for (int span = -1; span <= 1; span += 2) {
                const Output o = run(config, FORMAT("--stats -p t0=%s -p span=%d -s method=%s",
                                                    *start, span, *method));
                expect_exit(o, 0, "^\\{[^\n]*\\}\n$");
                EXPECT_NEAR(number_at(o, -1, "x"), sin(3 * span) - 3 * cos(3) + 3 * exp(-span),
                            1e-4);
                cr_expect_lt(statistic(o, "steps"), 500, "%s", o.command);
            }
        }
    }
}

Test(alarms, lanes_allow_for_a_noisy_constraint_as_single_runs_do) {
    const char config[] = "equations = `x' = -k*x + z; z: 0 = z - sin(3*(t - 1.7e9))`; "
                          "parameters = { k = 1; }; initial = { * = 0; }; "
                          "t_start = 1.7e9; t_end = 1700000005;";
    FOR_EACH_OF(atol, "", "-s atol=1e-10") {
        const char *options = FORMAT("-p 'k=linspace(1, 2, 30)' -j 1 %s", *atol);
        const Output o = befint("sweep", config, options);
        expect_exit(o, 0, "^$");
        cr_expect_str_eq(o.out, befint("sweep", config, FORMAT("%s --no-lanes", options)).out);
    }
}

Test(alarms, the_rounding_of_a_late_time_is_named) {
    expect_exit(befint("run",
                       "equations = `x' = -1e6*(x - sin(3*(t - 1.7e9)))`; initial = { x = 0; }; "
                       "t_start = 1.7e9; t_end = 1700000010; max_steps = 1e4;",
                       "-s output.rows=last"),
                1, "count time from the start");
}

Test(alarms, a_run_of_a_sweep_that_fails_is_not_doubted_too) {
    FOR_EACH_OF(method, "auto", "bdf", "rodas5p") {
        const Output o = befint("sweep", "equations = `y' = y^2`; initial = { y = 1; }; t_end = 2;",
                                FORMAT("-i y=0.1,1 -s method=%s", *method));
        cr_expect(matches(o.err, "blows up") && !matches(o.err, "in doubt"), "%s", o.err);
    }
}

static Output run_rate(const char *rate) {
    return befint("run", FORMAT("equations = `x' = %s`; initial = { x = 0.5; }; t_end = 9;", rate),
                  "-s method=bdf");
}

Test(alarms, nonnegative_is_advised_only_for_an_edge_at_zero) {
    FOR_EACH_OF(rate, "sqrt(1 - x)", "-1 - sqrt(x + 1)", "-1 - sqrt(x - 0.25)")
        expect_exit(run_rate(*rate), 1, "bound the argument");
    FOR_EACH_OF(rate, "-1 - sqrt(x)", "-1 - x^1.5")
        expect_exit(run_rate(*rate), 1, "list it in 'nonnegative'");
}

static bool stop_at_once(void *context, double done) {
    (void)context;
    (void)done;
    return false;
}

// The first run has a single step, in which the second follows 10,000 waves.
Test(alarms, a_check_that_is_far_behind_can_be_stopped) {
    Runner *runner = runner_of("equations = `x' = v; v' = -x`; initial = { x = 1; v = 0; }; "
                               "t_end = 6e4; method = `be`; step = 6e4; verify = `always`;");
    Verdict verdict;
    cr_expect(!verify_run(runner, INFINITY, (Monitor){stop_at_once, NULL}, &verdict));
    cr_expect(runner->check->elapsed < 3e4);
}
