#include "support/support.h"

SUITE(compare);

Test(compare, a_reference_run_judges_as_the_exact_solution_does) {
    // The second is too stiff for rkf45.
    static const char *const models[] = {"equations = `y' = cos(t) - (y - sin(t))`;",
                                         "equations = `y' = cos(t) - 1e7*(y - sin(t))`;"};
    for (size_t m = 0; m < COUNT_OF(models); m++) {
        const char *config = FORMAT("%s initial = { y = 0; }; t_end = 2; step = 0.02;", models[m]);
        const Output exact =
                         befint("compare", config, "--methods be,be-filter -s 'exact.y=sin(t)'"),
                     judged = befint("compare", config, "--methods be,be-filter");
        expect_exit(judged, 0, "^$");
        cr_expect_str_eq(column_text(judged, "steps"), "100 200 400 800 100 200 400 800");
        for (long i = 0; i < 8; i++)
            EXPECT_NEAR(number_at(judged, i, "error"), number_at(exact, i, "error"), 1e-11);
        EXPECT_NEAR(number_at(judged, 3, "order"), 1, 0.05);
        EXPECT_NEAR(number_at(judged, 7, "order"), 2, 0.05);
        cr_expect_str_eq(text_at(judged, 4, "order"), "");
    }
}

Test(compare, a_model_with_an_algebraic_equation_gets_a_reference) {
    const char config[] = "equations = `y' = -z; z: 0 = z - y^2`; initial = { y = 1; z = 0; };"
                          "t_end = 2; step = 0.1;";
    const Output exact = befint("compare", config, "-s 'exact.y=1/(1+t)' -s 'exact.z=1/(1+t)^2'"),
                 judged = befint("compare", config, "");
    expect_exit(judged, 0, "^$");
    for (long i = 0; i < 12; i++)
        EXPECT_NEAR(number_at(judged, i, "error"), number_at(exact, i, "error"), 1e-10);
}

Test(compare, the_reference_survives_rounding_in_a_constraint) {
    const char config[] = "equations = `a' = -a; b' = a; c: 0 = a + b + c - 1`; "
                          "initial = { a = 1; b = 0; c = 0; }; t_end = 3; step = 0.1; atol = 1e-9;";
    const Output judged = befint("compare", config, "-q --methods be -s control=fixed"),
                 exact = befint("compare", config,
                                "-q --methods be -s control=fixed -s 'exact.a=exp(-t)'");
    expect_exit(judged, 0, "^$");
    for (long i = 0; i < 4; i++)
        EXPECT_NEAR(number_at(judged, i, "error"), number_at(exact, i, "error"), 1e-10);
    expect_exit(
        shell("befint compare %s --methods auto --halvings 0", source_path("configs/circuit.cfg")),
        0, "^$");
}

Test(compare, a_condition_that_reads_past_a_table_fails_as_it_does_in_a_run) {
    const char config[] = "equations = `y' = -y`; initial = { y = 1; }; t_end = 3; "
                          "tables = { level = { x = [0, 2]; y = [5, 6]; }; }; "
                          "events = ({ when = `y > level(t)`; set = `y = 0`; });";
    expect_exit(befint("run", config, ""), 1, "failed at.*level");
    FOR_EACH_OF(options, "", "-s 'exact.y=exp(-t)'")
        expect_exit(befint("compare", config, FORMAT("--methods auto %s", *options)), 1,
                    "failed at.*level");
    expect_exit(befint("compare", config, "--methods auto -s t_end=2"), 0, "^$");
}

Test(compare, adaptive_runs_divide_their_tolerances_and_events_do_no_harm) {
    const char config[] = "equations = `y' = -y`; initial = { y = 1; }; t_end = 3; events = ({ "
                          "when = `y < 0.3`; set = `y = 1`; }, { at = 1; set = `y = y + 1`; });";
    const Output halving =
                     befint("compare", config, "-s tol=1e-4 --methods be-filter --halvings 2"),
                 smooth = befint("compare", config, "--methods bdf,rkf45 --halvings 4");
    cr_expect(strcmp(column_text(halving, "step"), "  ") == 0 &&
                  fabs(number_at(halving, 2, "order") - 2) < 0.4,
              "%s", halving.out);
    cr_expect(number_at(smooth, 4, "error") < number_at(smooth, 0, "error") / 30, "%s", smooth.out);
}

Test(compare, it_warns_when_chaos_has_spoilt_the_reference) {
    expect_exit(shell("befint compare lorenz -p r=28 -p sigma=10 -p b=8/3 -s t_end=60 -s step=0.01 "
                      "--methods bdf2 --halvings 0"),
                0, "not clearly better");
}

Test(compare, failures_are_reported_and_leave_the_other_rows) {
    const char config[] = "equations = `y' = y^2`; initial = { y = 1; }; t_end = 0.6; step = 0.3;";
    const Output output = befint("compare", config, "--methods be");
    expect_exit(output, 1, "be failed at");
    cr_expect(output.rows == 4 && isnan(number_at(output, 0, "error")) &&
              number_at(output, 3, "error") < 1);
    expect_exit(befint("compare", config, "-s t_end=2"), 1, "reference run failed");
    expect_exit(befint("compare", config, "--methods be,rk"), 2, "unknown method");
    expect_exit(befint("compare", config, "--halvings -1"), 2, "whole number");
}
