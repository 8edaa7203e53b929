#include "solver/lanes/lockstep.h"
#include "support/support.h"

SUITE(lanes);

static void add_run(Lockstep *lockstep, Runner *runner, double r) {
    const RegisterList wanted = lockstep->code->constants;
    double *constants = NEW(arena, double, wanted.count);
    evaluator_set_parameters(&runner->run.evaluator, (double[]){10, r, 8. / 3});
    for (size_t i = 0; i < wanted.count; i++)
        constants[i] = runner->run.evaluator.registers.values[wanted.items[i]];
    lockstep_add(lockstep, constants, runner->setup.initial);
}

// The run with r = 28, at the given place among neighbours of other kinds.
static double lorenz_x(Runner *runner, Isa isa, bool interpreted, size_t place, size_t count) {
    Lockstep lockstep;
    lockstep_create(arena, &lockstep,
                    fixed_lanes_create(runner->setup.settings.code, isa, interpreted));
    lockstep_start(&lockstep, &runner->setup.settings);
    for (size_t run = 0; run < count; run++)
        add_run(&lockstep, runner, run == place ? 28 : run % 5 ? random_between(0, 400) : NAN);
    while (lockstep_step(&lockstep))
        continue;
    double y[3];
    cr_assert(!lockstep_result(&lockstep, 0, y, &(Work){0}) &&
              lockstep_result(&lockstep, place, y, &(Work){0}));
    return y[0];
}

Test(lanes, a_chaotic_run_has_the_same_bits_whatever_its_neighbours_or_processor) {
    Runner *runner = runner_of("problem = `lorenz`; step = 0.02; t_end = 60;");
    const double first = lorenz_x(runner, ISA_BASELINE, false, 1, 2);
    for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++)
        for (int interpreted = 0; interpreted < 2; interpreted++)
            cr_expect_eq(
                lorenz_x(runner, isa, interpreted, LOCKSTEP_RUNS - 1 - (size_t)isa, LOCKSTEP_RUNS),
                first);
}

Test(lanes, fixed_steps_agree_with_single_runs_beyond_eight_states) {
    const char config[] = "equations = `u[0] = sin(t); u[31] = 0; u[i]' = D*(u[i-1] - 2*u[i] + "
                          "u[i+1]) - u[i]^3 for i = 1..30`;"
                          "initial = { u = `i/30`; }; parameters = { D = 1; }; t_end = 2; step = "
                          "0.01; output = { columns = `u[3]`; };";
    static const char *const methods_tried[] = {"be", "be-filter", "bdf2"};
    for (size_t i = 0; i < COUNT_OF(methods_tried); i++) {
        const char *arguments = FORMAT("-p D=1,30,900 -s method=%s --stats", methods_tried[i]);
        const Output wide = befint("sweep", config, arguments),
                     alone = befint("sweep", config, FORMAT("%s --no-lanes", arguments));
        expect_exit(wide, 0, "\"lane_runs\": 3,");
        expect_exit(alone, 0, "\"lane_runs\": 0,");
        for (int row = 0; row < 3; row++)
            EXPECT_NEAR(number_at(wide, row, "u_3"), number_at(alone, row, "u_3"), 1e-12);
    }
}

// The pivot 1 - k*a is zero at a = 10, where rows have to be exchanged.
Test(lanes, a_fixed_run_whose_diagonal_fails_is_made_by_itself) {
    const char config[] = "equations = `x' = a*x + y; y' = x + a*y`; initial = { x = 1; y = 2; };"
                          "parameters = { a = 0; }; t_end = 0.1; step = 0.1; method = `be`;";
    const Output output = befint("sweep", config, "-p a=0,10 --stats");
    expect_exit(output, 0, "\"lane_runs\": 1,");
    EXPECT_NEAR(number_at(output, 1, "x"), -20, 1e-12);
}
