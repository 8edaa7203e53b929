// A formula that is 0/0 is worked out in one way as an initial value, and in another as a column.
#include "support/support.h"

SUITE(removable);

// `x`, `y` and `m` are each in turn parameters and states.
static const char *const settings[] = {
    "equations = `z' = 0; %s`; parameters = { x = 0; y = 0; m = 1; }; initial = { z = `%s`; };",
    "equations = `z' = 0; x' = 0; y' = 0; m' = 0; %s`; initial = { * = 0; m = 1; z = `%s`; };"};

static Output run_with(const char *setting, const char *equations, const char *initial) {
    return befint("run", FORMAT("%s t_end = 1; step = 1;", FORMAT(setting, equations, initial)),
                  "-s output.columns=z,r");
}

static void expect_limit(const char *equations, double limit) {
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const Output output = run_with(settings[i], equations, "r");
        cr_assert_eq(output.status, 0, "%s: %s", equations, output.err);
        FOR_EACH_OF(column, "z", "r")
            cr_expect(fabs(number_at(output, 0, *column) - limit) < 1e-4, "%s, setting %zu: %s",
                      equations, i, output.out);
    }
}

Test(removable, a_test_for_equality_keeps_its_branch) {
    expect_limit("r = if(m == 1, 2, 3)*sin(x)/x", 2);
    expect_limit("r = sin(if(m != 1, 3, 2)*x)/x", 2);
    expect_limit("r = if(y, 3, 2)*sin(x)/x", 2);
    expect_limit("f(k) = if(k == 1, 2, 3); r = f(m)*sin(x)/x", 2);
}

Test(removable, another_branch_does_not_stand_in_for_the_limit) {
    expect_limit("r = if(t >= 0, sin(x)/x, 5)", 1);
}

Test(removable, a_helper_or_an_argument_vanishes_as_its_formula_does) {
    expect_limit("d = 1 - cos(x); r = x^2/d", 2);
    expect_limit("f(u) = 1 - u; r = x^2/f(cos(x))", 2);
    expect_limit("c[1] = 3; f(i) = c[i]; r = f(1)*sin(x)/x", 3);
}

Test(removable, what_has_no_limit_gets_no_value) {
    FOR_EACH_OF(equations, "r = x/y", "r = x/(x + y)", "r = abs(x)/x",
                "u[1] = x; u[2] = y; r = u[1]/(u[1] + u[2])") {
        for (size_t i = 0; i < COUNT_OF(settings); i++) {
            expect_exit(run_with(settings[i], *equations, "r"), 2, "nan");
            cr_expect(isnan(number_at(run_with(settings[i], *equations, "0"), 0, "r")), "%s",
                      *equations);
        }
    }
}

Test(removable, a_branch_with_a_state_is_no_constant) {
    const char config[] =
        "equations = `a = 0; z' = if(a > 0, z, 0)/a`; initial = { z = 1; }; t_end = 1;";
    expect_exit(befint("run", config, ""), 1, "nan");
}

Test(removable, the_elements_of_an_array_move_apart) {
    expect_exit(befint("run",
                       "equations = `z' = 0; u[i]' = 0 for i = 1..2`; initial = { u = 0; z = "
                       "`u[1]/(u[1] + u[2])`; }; t_end = 1;",
                       ""),
                2, "nan");
}

Test(removable, a_definition_first_met_beside_the_point_keeps_its_value) {
    const char config[] =
        "equations = `z' = g + r`; parameters = { x = 0; r = `if(x > 0, g*x^2, 0)/x`; g = `2*c`; "
        "c = 1; }; initial = { z = 0; }; t_end = 1; step = 1;";
    EXPECT_NEAR(number_at(run(config, ""), -1, "z"), 2, 1e-12);
}
