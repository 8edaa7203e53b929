#include "support/support.h"

SUITE(algebraic);

static Runner *runner_with(const char *equations) {
    write_file("m.cfg", FORMAT("equations = \"%s\"; initial = { * = 1; }; t_end = 1;", equations));
    Inputs *inputs = NEW(arena, Inputs, 1);
    inputs->arena = arena;
    inputs_allow(inputs, MAX_CONFIG_BYTES);
    return runner_for_config(config_load(inputs, "m.cfg", NULL, 0));
}

// A letter for each state, in capitals if its row of the Jacobian has a diagonal entry.
static const char *rows_of(const char *equations) {
    const Pattern *pattern = &runner_with(equations)->run.evaluator.model->pattern;
    const char *text = "";
    for (size_t i = 0; pattern->algebraic && i < pattern->size; i++) {
        bool has_diagonal = false;
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
            has_diagonal |= pattern->column[e] == i;
        text = FORMAT("%s%c", text, (has_diagonal ? "DA" : "da")[pattern->algebraic[i]]);
    }
    return text;
}

Test(algebraic, each_unknown_gets_an_equation_that_holds_it) {
    cr_expect_str_eq(rows_of("x' = 1"), "");
    cr_expect_str_eq(rows_of("p: 0 = p + q; x' = q; q: 0 = p - q + x"), "AdA");
    cr_expect_str_eq(rows_of("x' = -q; p: 0 = q - x; q: 0 = p - 2*q"), "dAA");
    cr_expect_str_eq(rows_of("p[i]: 0 = p[i] + p[i+1] for i = 0..2; p[3]: 0 = p[0]"), "AAAA");
    cr_expect_str_eq(rows_of("u[0]' = 1; u[1]: 0 = h; h = u[1] - u[0]; u[2] = 3"), "dA");
}

Test(algebraic, the_rate_of_an_unknown_is_the_residual_of_its_equation) {
    System *system = &runner_with("a: 0 = a - 5; b: a*b = 10 + t")->run.evaluator.system;
    system->y[0] = 2;
    system->y[1] = 3;
    system->evaluate(system->context, 1);
    cr_expect_eq(system->f[0], -3);
    cr_expect_eq(system->f[1], 5);
}

Test(algebraic, check_marks_the_unknowns_and_explicit_methods_refuse_them) {
    const char config[] = "equations = `x' = z; z: 0 = z + x`; initial = { * = 1; }; t_end = 1;";
    cr_expect(matches(befint("check", config, "").out, "x = 1\n  z = 1, a guess"));
    FOR_EACH_OF(method, "rkf45", "dop853", "leapfrog -s step=0.1")
        expect_exit(befint("run", config, FORMAT("-s method=%s", *method)), 2,
                    "explicit.*algebraic");
    expect_exit(befint("run", config, "-s 'events=({ at = 1; set = \"z: 0 = z\"; })'"), 2,
                "only states");
}
