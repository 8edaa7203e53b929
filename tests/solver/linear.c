#include "solver/linear/linear.h"
#include "code/machine_code.h"
#include "support/support.h"

#include <gsl/gsl_linalg.h>

SUITE(linear);

typedef struct {
    Pattern pattern;
    double *jacobian, *matrix; // the second is I - J in full
} Sample;

static Sample random_band(size_t n, size_t lower, size_t upper, double size) {
    uint32_t *row_start = NEW(arena, uint32_t, n + 1), *column = NEW(arena, uint32_t, n * n),
             count = 0;
    Sample sample = {{n, row_start, column}, NEW(arena, double, n *n), NEW(arena, double, n *n)};
    for (size_t i = 0; i < n; i++) {
        sample.matrix[i * n + i] = 1;
        for (size_t j = i > lower ? i - lower : 0; j <= i + upper && j < n; j++) {
            if (random_below(8) == 0)
                continue;
            column[count] = (uint32_t)j;
            sample.matrix[i * n + j] -= sample.jacobian[count++] = random_between(-size, size);
        }
        row_start[i + 1] = count;
    }
    return sample;
}

static Linear start(const Sample *sample, LinearKind kind) {
    Linear linear = {arena, .operations = NEW(arena, double, 1)};
    linear_start(&linear, linear_plan(arena, NOWHERE, &sample->pattern, kind));
    return linear;
}

// Replaces the right side `x` with the solution, and the sample's matrix with its factors.
static double solve_by_gsl(const Sample *sample, double *x) {
    const size_t n = sample->pattern.size;
    gsl_matrix_view matrix = gsl_matrix_view_array(sample->matrix, n, n);
    gsl_vector_view vector = gsl_vector_view_array(x, n);
    gsl_permutation rows = {n, NEW(arena, size_t, n)};
    gsl_linalg_LU_decomp(&matrix.matrix, &rows, &(int){0});
    gsl_linalg_LU_svx(&matrix.matrix, &rows, &vector.vector);
    return gsl_blas_dnrm2(&vector.vector);
}

Test(linear, every_solver_agrees_with_gsls_own_solve) {
    for (int trial = 0; trial < 600; trial++) {
        // Small entries need no pivoting, and so take the packed band.
        const size_t n = 1 + random_below(30), lower = random_below(10);
        const Sample sample =
            random_band(n, lower, trial % 2 ? lower : random_below(10), trial % 3 ? 0.04 : 1);
        double *right = NEW(arena, double, n), *wanted = NEW(arena, double, n);
        for (size_t i = 0; i < n; i++)
            wanted[i] = right[i] = random_between(-1, 1);
        const double size = solve_by_gsl(&sample, wanted);

        for (LinearKind kind = LINEAR_DENSE; kind < LINEAR_UNROLLED; kind++) {
            Linear linear = start(&sample, kind);
            double *x = arena_copy(arena, right, n, sizeof *x);
            // The second factorisation reuses what it can of the first.
            cr_assert(!linear_factor(&linear, 0.5, sample.jacobian, &(size_t){0}) &&
                      !linear_factor(&linear, 1, sample.jacobian, &(size_t){0}));
            linear_solve(&linear, x);
            for (size_t i = 0; i < n; i++)
                if (!(fabs(x[i] - wanted[i]) <= 1e-11 * (1 + size * size)))
                    cr_assert_fail("%s, trial %d", linear_names[kind], trial);
        }
    }
}

// `diagonal` is that of I - J, where it is not 0.
static Sample random_scatter(size_t n, double share, double size, double diagonal) {
    uint32_t *row_start = NEW(arena, uint32_t, n + 1), *column = NEW(arena, uint32_t, n * n),
             count = 0;
    Sample sample = {{n, row_start, column}, NEW(arena, double, n *n), NEW(arena, double, n *n)};
    for (size_t i = 0; i < n; i++) {
        sample.matrix[i * n + i] = 1;
        for (size_t j = 0; j < n; j++) {
            if (random_between(0, 1) > (i == j ? 0.8 : share))
                continue;
            column[count] = (uint32_t)j;
            sample.matrix[i * n + j] -= sample.jacobian[count++] =
                i == j && diagonal != 0 ? 1 - diagonal : random_between(-size, size);
        }
        row_start[i + 1] = count;
    }
    return sample;
}

// Moves the sample's Jacobian into the registers.
static Linear start_unrolled(Sample *sample, bool interpreted) {
    const size_t entries = pattern_entries(&sample->pattern);
    RegisterFile *file = NEW(arena, RegisterFile, 1);
    register_file_create(arena, file);
    LinearOperands operands = {scalar_at(register_file_add(file, 1))};
    operands.jacobian = vector_at(register_file_add_vector(file, entries));
    operands.x = vector_at(register_file_add_vector(file, sample->pattern.size));
    Elimination elimination;
    cr_assert(eliminate(arena, &sample->pattern, SIZE_MAX, &elimination));
    Unrolled *unrolled = unrolled_create(file, &sample->pattern, &elimination, operands);
    if (!interpreted)
        machine_code_attach(file,
                            (Programs){(Program *[]){&unrolled->factor, &unrolled->solve}, 2});
    Registers *registers = NEW(arena, Registers, 1);
    *registers = registers_create(arena, file, 1);
    sample->jacobian = memcpy(registers->values + operands.jacobian.at, sample->jacobian,
                              entries * sizeof(double));

    LinearPlan *plan = linear_plan(arena, NOWHERE, &sample->pattern, LINEAR_AUTO);
    plan->unrolled = unrolled;
    Linear linear = {arena, registers, NEW(arena, double, 1)};
    linear_start(&linear, plan);
    return linear;
}

// Returns the solver that did it.
static LinearKind check_unrolled(Sample sample, bool interpreted, double tolerance) {
    const size_t n = sample.pattern.size;
    double *x = NEW(arena, double, n), *wanted = NEW(arena, double, n);
    for (size_t i = 0; i < n; i++)
        wanted[i] = x[i] = random_between(-1, 1);
    const double size = solve_by_gsl(&sample, wanted);
    Linear linear = start_unrolled(&sample, interpreted);
    cr_assert(!linear_factor(&linear, 0.5, sample.jacobian, &(size_t){0}) &&
              !linear_factor(&linear, 1, sample.jacobian, &(size_t){0}));
    linear_solve(&linear, x);
    for (size_t i = 0; i < n; i++)
        if (!(fabs(x[i] - wanted[i]) <= tolerance * (1 + size * size)))
            cr_assert_fail("%s, %zu states: %g, not %g", linear_names[linear.kind], n, x[i],
                           wanted[i]);
    return linear.kind;
}

Test(linear, the_unrolled_solve_agrees_with_gsl_on_random_patterns) {
    for (int trial = 0; trial < 300; trial++) {
        const size_t n = 1 + random_below(40);
        const double share = pow(random_between(0, 1), 3);
        cr_assert_eq(check_unrolled(random_scatter(n, share, 0.9 / (double)n, 0), trial % 2, 1e-14),
                     LINEAR_UNROLLED);
        check_unrolled(random_scatter(n, share, 3, 0), trial % 2, 1e-9);
    }
}

Test(linear, a_pivot_that_goes_bad_leaves_the_solve_to_a_library) {
    int passed_on = 0;
    for (int trial = 0; trial < 300; trial++) {
        const Sample sample =
            random_scatter(8 + random_below(20), 0.7, 1, pow(10, -random_between(3, 18)));
        passed_on += check_unrolled(sample, trial % 2, 1e-8) != LINEAR_UNROLLED;
    }
    cr_expect(passed_on > 150 && passed_on < 300, "%d", passed_on);
}

Test(linear, the_unrolled_solver_notices_singular_and_infinite_matrices) {
    static const double middle[] = {1, NAN, INFINITY};
    for (size_t i = 0; i < COUNT_OF(middle); i++) {
        Sample sample = {{3, (uint32_t[]){0, 1, 2, 3}, (uint32_t[]){0, 1, 2}},
                         (double[]){2, middle[i], 3}};
        Linear linear = start_unrolled(&sample, false);
        size_t state = 0;
        cr_expect_eq(linear_factor(&linear, 1, sample.jacobian, &state), REJECT_SINGULAR);
        cr_expect_eq(state, 1);
    }
}

// At the step 1/2, the diagonal of I - k J is zero, and the matrix turns by a right angle.
Test(linear, a_run_goes_on_through_a_zero_pivot) {
    const Output o = run("equations = `x' = 2*x - 2*y; y' = 2*x + 2*y`; initial = { x = 1; y = 0; "
                         "}; t_end = 1.5; method = `be`; step = 0.5; linear_solver = `unrolled`;",
                         "--stats");
    cr_expect_str_eq(column_text(o, "x"), "1 0 -1 0");
    expect_exit(o, 0, "\"linear_solver\": \"dense\"");
}

// Large entries off the diagonal cancel in the last pivot, once the steps are long.
Test(linear, adaptive_runs_go_on_when_the_pivots_grow) {
    FOR_EACH_OF(method, "bdf", "rodas5p") {
        const Output o = run("equations = `a' = 1e7*(c - b) - a + 1; b' = 1e7*(a - c) - b + 1; c' "
                             "= 1e7*(b - a) - c + 1`; initial = { * = 0; }; t_end = 9;",
                             FORMAT("--stats -s method=%s", *method));
        EXPECT_NEAR(number_at(o, -1, "b"), -expm1(-9), 1e-5);
        expect_exit(o, 0, "\"linear_solver\": \"dense\"");
        cr_expect(statistic(o, "steps") < 200, "%s", o.err);
    }
}

Test(linear, singular_and_nan_matrices_are_noticed) {
    const Sample sample = {{3, (uint32_t[]){0, 1, 2, 3}, (uint32_t[]){0, 1, 2}}, NULL, NULL};
    for (LinearKind kind = LINEAR_DENSE; kind < LINEAR_UNROLLED; kind++) {
        Linear linear = start(&sample, kind);
        size_t state = 0;
        cr_expect_eq(linear_factor(&linear, 1, (double[]){2, 1, 3}, &state), REJECT_SINGULAR);
        cr_expect_eq(state, 1);
        cr_expect_eq(linear_factor(&linear, 1, (double[]){2, NAN, 3}, &state), REJECT_SINGULAR,
                     "%s", linear_names[kind]);
    }
}

Test(linear, the_choice_follows_the_pattern) {
    static const char *const table[][2] = {
        {"u[i]' = -u[i] for i = 1..5", "dense"},
        {"u[i]' = sum(u[j] for j = 1..50) for i = 1..50", "dense"},
        {"u[i]' = u[mod(i, 200) + 1] - u[mod(i - 2, 200) + 1] for i = 1..200", "banded"},
        {"u[i]' = v[i] - u[max(i - 1, 1)] for i = 1..200; v[i]' = u[i] for i = 1..200", "banded"},
        {"u[i]' = u[1] - u[i] for i = 1..200", "sparse"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++)
        cr_expect_str_eq(
            linear_names[linear_plan_kind(
                runner_of(FORMAT("equations = `%s`; initial = { * = 1; }; t_end = 1; step = 1;",
                                 table[i][0]))
                    ->setup.settings.linear)],
            table[i][1], "%s", table[i][0]);
}

Test(linear, under_the_adaptive_methods_the_choice_goes_by_counted_work) {
    static const char *const table[][2] = {
        {"u[i]' = -u[i] for i = 1..5", "unrolled"},
        {"u[i]' = u[1] - u[i] for i = 1..200", "unrolled"},
        {"u[i]' = sum(u[j] for j = 1..60) for i = 1..60", "dense"},
        // Over a quarter full, but with no fill.
        {"u[i]' = sum(u[j] for j = 1..i) for i = 1..210", "sparse"},
        {"u[i]' = u[max(i - 1, 1)] - u[i] for i = 1..1000", "banded"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        FOR_EACH_STIFF_METHOD(method) {
            const Runner *runner = runner_of(
                FORMAT("equations = `%s`; initial = { * = 1; }; t_end = 1; method = `%s`;",
                       table[i][0], *method));
            cr_expect_str_eq(linear_names[linear_plan_kind(runner->setup.settings.linear)],
                             table[i][1], "%s", table[i][0]);
        }
    }
}

Test(linear, a_solver_that_is_named_is_used) {
    for (LinearKind kind = LINEAR_DENSE; kind < LINEAR_KIND_COUNT; kind++)
        FOR_EACH_OF(method, "auto", "bdf", "rodas5p", "bdf2")
            expect_exit(run("problem = `hires`;", FORMAT("--stats -s method=%s -s linear_solver=%s",
                                                         *method, linear_names[kind])),
                        0, FORMAT("\"linear_solver\": \"%s\"", linear_names[kind]));
    expect_exit(befint("run",
                       "equations = `s = sum(u[j] for j = 1..220); u[i]' = -s for i = 1..220`; "
                       "initial = { * = 1; }; t_end = 1; linear_solver = `unrolled`;",
                       ""),
                2, "limit of 3000000 multiplications");
}

Test(linear, all_the_solvers_agree_under_every_method) {
    static const char *const settings[] = {"rtol = 1e-10; atol = 1e-12;",
                                           "rtol = 1e-10; atol = 1e-12; method = `bdf`;",
                                           "rtol = 1e-10; atol = 1e-12; method = `rodas5p`;",
                                           "step = 0.1; method = `be`;",
                                           "step = 0.1;",
                                           "step = 0.1; method = `bdf2`;",
                                           "tol = 0.01;"};
    for (size_t s = 0; s < COUNT_OF(settings); s++) {
        const double *first = NULL;
        for (LinearKind kind = LINEAR_DENSE; kind < LINEAR_KIND_COUNT; kind++) {
            const double *y = integrate(runner_of(FORMAT(
                "problem = `brusselator`; parameters = { N = 20; }; linear_solver = `%s`; %s",
                linear_names[kind], settings[s])));
            first = first ? first : y;
            for (size_t i = 0; i < 40; i++)
                EXPECT_NEAR(y[i], first[i], 1e-8);
        }
    }
}
