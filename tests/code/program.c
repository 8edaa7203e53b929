#include "support/support.h"

SUITE(program);

enum { N = 300 }; // more than two tiles, and not a whole number of vectors

static Runner *runner_with(const char *equations) {
    Runner *runner = runner_of(FORMAT("equations = `%s`; parameters = { N = %d; k = 3; }; initial "
                                      "= { u = `sin(i)`; }; t_end = 1;",
                                      equations, N));
    memcpy(runner->run.evaluator.system.y, runner->setup.initial, N * sizeof(double));
    return runner;
}

Test(program, a_stencil_becomes_a_loop_with_the_same_bits_on_every_instruction_set) {
    Runner *runner =
        runner_with("u[0] = 0; u[N + 1] = 0; q[i] = k*(u[i+1] - u[i]) for i = 0..N; u[i]' = q[i] - "
                    "q[i-1] + cos(u[N + 1 - i])*(i + 0.5) for i = 1..N");
    Program rhs = runner->run.evaluator.model->rhs;
    cr_assert(rhs.loops && rhs.loops[0].count > N - 8);
    const double *u = runner->setup.initial;
    for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++) {
        rhs.vector = ISA_SELECT(isa, vector_interpreter);
        memset(runner->run.evaluator.registers.values + rhs.results, 0, N * sizeof(double));
        program_interpret(&rhs, &runner->run.evaluator.registers);
        for (int i = 1; i < N - 1; i++)
            cr_assert_eq(runner->run.evaluator.system.f[i], 3 * (u[i + 1] - u[i]) -
                                                                3 * (u[i] - u[i - 1]) +
                                                                cos(u[N - 1 - i]) * (i + 1.5));
    }
}

Test(program, a_recurrence_is_computed_in_order) {
    Runner *runner =
        runner_with("c[0] = 1; c[i] = c[i-1]*0.3 + u[i] for i = 1..N; u[i]' = -c[i] for i = 1..N");
    System *system = &runner->run.evaluator.system;
    system->evaluate(system->context, 0);
    double c = 1;
    for (int i = 0; i < N; i++) {
        c = c * 0.3 + system->y[i];
        cr_assert_eq(system->f[i], -c);
    }
}

Test(program, shared_parts_are_merged_and_constant_parts_hoisted) {
    const Runner *runner =
        runner_of("equations = `x' = exp(k)*sin(x*y); y' = sin(y*x)/sqrt(k + 1)`; parameters = { k "
                  "= 1; }; initial = { * = 1; }; t_end = 1;");
    size_t length = 0;
    while (runner->run.evaluator.model->rhs.code[length].op != OP_END)
        length++;
    cr_expect_eq(length, 4);
}
