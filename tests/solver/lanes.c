#include "model/lane_evaluator.h"
#include "solver/lanes/kernels.h"
#include "support/support.h"

#include <gsl/gsl_linalg.h>

SUITE(lanes);

static double *random_rows(size_t count) {
    double *rows = arena_allocate_aligned(arena, count * LANES, sizeof(double));
    for (size_t i = 0; i < count * LANES; i++)
        rows[i] = random_between(-3, 3);
    return rows;
}

// From y = base = 0, one iteration leaves y = (I - J)^-1 f.
static void check_against_gsl(Isa isa, size_t n) {
    uint32_t row_start[SMALL_SIZE + 1] = {0}, column[SMALL_SIZE * SMALL_SIZE];
    for (uint32_t e = 0; e < n * n; e++) {
        column[e] = e % (uint32_t)n;
        row_start[e / n + 1] = e + 1;
    }
    LaneSystem system = {.size = n,
                         .y = random_rows(n),
                         .f = random_rows(n),
                         .jacobian = random_rows(n * n),
                         .pattern = {n, row_start, column}};
    Lanes lanes;
    lanes_create(arena, &lanes, &system, isa);
    lanes.count = LANES;
    lanes.kernels->predict(&lanes, &(Spacing){0}, GUESS_STATE);
    lanes.kernels->factor(&lanes, 1);
    lanes.kernels->iterate(&lanes, 1, true, true);

    for (size_t lane = 0; lane < LANES; lane++) {
        double a[SMALL_SIZE * SMALL_SIZE], x[SMALL_SIZE];
        for (size_t e = 0; e < n * n; e++)
            a[e] = (e % (n + 1) == 0) - system.jacobian[e * LANES + lane];
        for (size_t i = 0; i < n; i++)
            x[i] = system.f[i * LANES + lane];
        gsl_matrix_view matrix = gsl_matrix_view_array(a, n, n);
        gsl_vector_view vector = gsl_vector_view_array(x, n);
        gsl_permutation rows = {n, (size_t[SMALL_SIZE]){0}};
        gsl_linalg_LU_decomp(&matrix.matrix, &rows, &(int){0});
        gsl_linalg_LU_svx(&matrix.matrix, &rows, &vector.vector);
        for (size_t i = 0; i < n; i++)
            EXPECT_NEAR(system.y[i * LANES + lane], x[i],
                        1e-12 * (1 + pow(gsl_blas_dnrm2(&vector.vector), 2)));
    }
}

Test(lanes, the_lu_agrees_with_gsls_in_every_lane_size_and_instruction_set) {
    for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++)
        for (size_t n = 1; n <= SMALL_SIZE; n++)
            check_against_gsl(isa, n);
}

// The run with r = 28, in the given lane among neighbours of other kinds.
static double chaotic_x(const Runner *runner, Isa isa, size_t lane, size_t count) {
    LaneEvaluator evaluator;
    Lanes lanes;
    lane_evaluator_create(arena, &evaluator, runner->evaluator.model, isa);
    lanes_create(arena, &lanes, &evaluator.system, isa);
    for (size_t l = 0; l < count; l++) {
        lane_evaluator_set_parameters(&evaluator, l,
                                      (double[]){10,
                                                 l == lane ? 28
                                                 : l % 5   ? random_between(0, 400)
                                                           : NAN,
                                                 8. / 3});
        for (size_t i = 0; i < 3; i++)
            lanes.state[i * LANES + l] = runner->setup.initial[i];
    }
    lane_evaluator_prepare(&evaluator, count);
    lanes_start(&lanes, &runner->setup.settings, count);
    while (lanes_step(&lanes))
        continue;
    double y[3];
    cr_assert(!lanes_result(&lanes, 0, y, &(Work){0}) && lanes_result(&lanes, lane, y, &(Work){0}));
    return y[0];
}

Test(lanes, a_chaotic_run_has_the_same_bits_whatever_its_neighbours_or_processor) {
    const Runner *runner = runner_of("problem = `lorenz`; step = 0.02; t_end = 60;");
    const double first = chaotic_x(runner, ISA_BASELINE, 1, VECTOR_GROUP);
    for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++)
        cr_expect_eq(chaotic_x(runner, isa, LANES - 1 - (size_t)isa, LANES), first);
}
