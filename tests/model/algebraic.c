#include "support/support.h"

SUITE(algebraic);

static Runner *runner_with(const char *equations) {
    write_file("m.cfg", FORMAT("equations = \"%s\"; initial = { * = 1; }; t_end = 1;", equations));
    Inputs *inputs = NEW(arena, Inputs, 1);
    inputs->arena = arena;
    inputs_allow(inputs, MAX_CONFIG_BYTES);
    return runner_for_config(config_load(inputs, "m.cfg", NULL, 0));
}

static const char *matching_of(const char *equations) {
    const Model *model = runner_with(equations)->evaluator.model;
    const char *text = "";
    for (size_t i = 0; model->algebraic && i < model->size; i++)
        text = FORMAT("%s%c%u", text, model->algebraic[i] ? 'a' : 'd', model->matched[i]);
    return text;
}

Test(algebraic, each_equation_is_matched_to_an_unknown_and_to_its_own_if_it_can_be) {
    cr_expect_str_eq(matching_of("x' = 1"), "");
    cr_expect_str_eq(matching_of("p: 0 = p + q; x' = q; q: 0 = p - q + x"), "a0d1a2");
    cr_expect_str_eq(matching_of("x' = -q; p: 0 = q - x; q: 0 = p - 2*q"), "d0a2a1");
    cr_expect_str_eq(matching_of("p[i]: 0 = p[i] + p[i+1] for i = 0..2; p[3]: 0 = p[0]"),
                     "a1a2a3a0");
    cr_expect_str_eq(matching_of("u[0]' = 1; u[1]: 0 = h; h = u[1] - u[0]; u[2] = 3"), "d0a1");
}

Test(algebraic, the_rate_of_an_unknown_is_the_residual_of_its_equation) {
    System *system = &runner_with("a: 0 = a - 5; b: a*b = 10 + t")->evaluator.system;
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
