// Rodas5P: a Rosenbrock method of order 5, L-stable, with an interpolant of order 4.
//
// With J and f_t exact at the start of the step, and u_i standing for the usual k_i / (gamma h):
//
//     (I - gamma h J) u_i = f(t + c_i h, y + gamma h sum_j a_ij u_j)
//                           + gamma sum_j C_ij u_j + h d_i f_t
//
// In the row of a constraint, I and the sum over C drop out, and the rest is divided by gamma h.
//
// The result is the last stage's argument plus gamma h u_8, which is also the error estimate.
//
// On a very stiff problem even a long step ends close to the solution, so that estimate is small;
// but the interpolant may be far off in between. So its residual at mid-step is measured too, and
// turned into an error by one more solve.
#include "solver/newton/matrix.h"
#include "solver/schemes/one_step.h"
#include "solver/schemes/rodas5p_tableau.h"

enum {
    ORDER = 5,
    FIRST_CHAINED = 6, // from this stage on, the argument is the one before plus its gamma h u
};
// The interpolant's error is not carried into the next step, so it may be this much larger.
#define INTERPOLANT_ALLOWANCE 3

typedef struct {
    StepRegisters at;
    LinearOperands linear;
    Ref u[STAGES], result, weight;
    Ref mass, row_scale;          // with constraints, by row: 1 and 1, or 0 and 1 / (gamma h)
    Ref end_error, middle_error;  // sums of squares
    Ref F[1 + INTERPOLANT_TERMS]; // the whole change, and then each z
    Ref pivot_breakdown;          // of the unrolled solver, if there is one
    Program step, interpolant;
    Attempt attempt;
} RodasCode;

// Zeroes a term in the rows of constraints.
static Ref with_mass(const Stages *s, const RodasCode *code, Ref term) {
    return s->system->pattern.algebraic && term.at != REGISTER_ZERO
               ? kernel_multiply(s->k, code->mass, term)
               : term;
}

// Ends the statement, and begins another over the states.
static void solve_for(const Stages *s, const RodasCode *code, Ref right_side) {
    kernel_set(s->k, code->linear.x,
               s->system->pattern.algebraic ? kernel_multiply(s->k, code->row_scale, right_side)
                                            : right_side);
    kernel_run(s->k, RUN_SOLVE);
    kernel_each(s->k, s->size);
}

// Solves for stage i, where f has just been evaluated, and begins a statement over the states.
static void write_solve(const Stages *s, const RodasCode *code, size_t i, Ref time_factor) {
    Kernel *k = s->k;
    double gamma_C[STAGES];
    for (size_t j = 0; j < i; j++)
        gamma_C[j] = tableau.gamma * tableau.C[i][j];
    Ref known = with_mass(s, code, stages_combine(s, gamma_C, code->u, i));
    if (s->system->time_slope && tableau.d[i] != 0)
        known =
            kernel_multiply_add(k, time_factor, vector_at(s->system->time_slope->results), known);
    solve_for(s, code, known.at == REGISTER_ZERO ? s->f : kernel_add(k, known, s->f));
    kernel_set(k, code->u[i], code->linear.x);
}

static void write_linearisation(const Stages *s) {
    kernel_run(s->k, RUN_JACOBIAN);
    if (s->system->time_slope)
        kernel_run(s->k, RUN_TIME_SLOPE);
    kernel_run(s->k, RUN_FACTOR);
    kernel_each(s->k, s->size);
}

// The interpolant is  y + s (D + (1 - s) (z_1 + s z_2 + s^2 z_3)),  where D is the whole change.
typedef struct {
    double value[STAGES], slope[STAGES]; // at s = 1/2, as weights of gamma h u and of u
} Middle;

static Middle middle_weights(void) {
    Middle middle;
    for (size_t j = 0; j < STAGES; j++) {
        const double D = j == STAGES - 1 ? 1 : tableau.a[STAGES - 1][j];
        const double z1 = tableau.H[0][j], z2 = tableau.H[1][j], z3 = tableau.H[2][j];
        middle.value[j] = D / 2 + (z1 + z2 / 2 + z3 / 4) / 4;
        middle.slope[j] = tableau.gamma * (D + (z2 + z3) / 4);
    }
    return middle;
}

static void write_errors(const Stages *s, const RodasCode *code, const Middle *middle,
                         Increment to_middle) {
    Kernel *k = s->k;
    const Ref gamma_h = code->linear.gamma, x = code->linear.x;
    kernel_set(k, s->at.deviation, kernel_multiply(k, gamma_h, code->u[STAGES - 1]));
    kernel_set(k, code->result, kernel_add(k, s->y, s->at.deviation));
    kernel_set(k, s->y, stages_advance(s, s->at.before, to_middle, code->u));
    kernel_set(k, code->weight, stages_weight(s, code->result));
    stages_square(s, code->end_error, s->at.deviation, code->weight);

    stages_evaluate(s, 0.5);
    solve_for(s, code,
              kernel_subtract(
                  k, s->f, with_mass(s, code, stages_combine(s, middle->slope, code->u, STAGES))));
    stages_square(s, code->middle_error, x, kernel_multiply(k, gamma_h, code->weight));
    kernel_set(k, s->y, code->result);
    kernel_sum(k, code->end_error, s->size);
    kernel_sum(k, code->middle_error, s->size);

    const double per_state = 1 / (double)s->size,
                 allowance = INTERPOLANT_ALLOWANCE * INTERPOLANT_ALLOWANCE;
    const Ref at_end = kernel_multiply(k, code->end_error, kernel_constant(k, per_state));
    const Ref between =
        kernel_multiply(k, code->middle_error, kernel_constant(k, per_state / allowance));
    kernel_set(k, s->at.error, kernel_binary(k, OP_LARGER, at_end, between));
    kernel_set(k, s->at.breakdown,
               stages_if_finite(s, kernel_add(k, code->end_error, code->middle_error),
                                code->pivot_breakdown));
}

static void write_row_weights(const Stages *s, RodasCode *code) {
    Kernel *k = s->k;
    const Ref zero = scalar_at(REGISTER_ZERO), one = scalar_at(REGISTER_ONE),
              inverse = kernel_scalar(k);
    code->mass = kernel_vector(k, s->size);
    code->row_scale = kernel_vector(k, s->size);
    kernel_set(k, inverse, kernel_binary(k, OP_DIVIDE, one, code->linear.gamma));
    for (size_t i = 0; i < s->size; i++) {
        const bool is_constraint = s->system->pattern.algebraic[i];
        kernel_once(k);
        kernel_set(k, element_of(code->mass, i), is_constraint ? zero : one);
        kernel_set(k, element_of(code->row_scale, i), is_constraint ? inverse : one);
    }
}

static void write_attempt(const Stages *s, RodasCode *code) {
    Kernel *k = s->k;
    const Ref gamma_h = code->linear.gamma;
    const Middle middle = middle_weights();
    Increment increment[STAGES] = {0};
    Ref time_factor[STAGES] = {0};
    kernel_once(k);
    kernel_set(k, gamma_h, kernel_multiply(k, kernel_constant(k, tableau.gamma), s->at.h));
    if (s->system->pattern.algebraic)
        write_row_weights(s, code);
    for (size_t i = 0; s->system->time_slope && i < STAGES && tableau.d[i] != 0; i++)
        time_factor[i] = kernel_set(k, kernel_scalar(k),
                                    kernel_multiply(k, kernel_constant(k, tableau.d[i]), s->at.h));
    for (size_t i = 1; i < FIRST_CHAINED; i++)
        increment[i] = stages_increment(s, gamma_h, tableau.a[i], i);
    const Increment to_middle = stages_increment(s, gamma_h, middle.value, STAGES);

    stages_begin(s);
    for (size_t i = 0; i < STAGES; i++) {
        kernel_set(k, s->y,
                   i == 0              ? s->at.before
                   : i < FIRST_CHAINED ? stages_advance(s, s->at.before, increment[i], code->u)
                                       : kernel_multiply_add(k, gamma_h, code->u[i - 1], s->y));
        stages_evaluate(s, tableau.c[i]);
        if (i == 0)
            write_linearisation(s);
        write_solve(s, code, i, time_factor[i]);
    }
    write_errors(s, code, &middle, to_middle);
    code->step = kernel_finish(k, s->callees);
    code->attempt = stages_attempt(s, &code->step, ORDER);
    code->attempt.evaluations = STAGES + 1;
    code->attempt.factorizations = 1;
    PUSH(s->system->file->arena, code->attempt.results, gamma_h.at);
}

static void write_interpolant(const Stages *s, RodasCode *code) {
    stages_begin_interpolant(s);
    kernel_set(s->k, code->F[0], kernel_subtract(s->k, s->at.state, s->at.before));
    for (size_t r = 0; r < INTERPOLANT_TERMS; r++)
        kernel_set(s->k, code->F[1 + r],
                   kernel_multiply(s->k, code->linear.gamma,
                                   stages_combine(s, tableau.H[r], code->u, STAGES)));
    code->interpolant = kernel_finish(s->k, NULL);
}

static void prepare(SolverCode *solver) {
    if (solver->kernels[METHOD_RODAS5P])
        return;
    Arena *arena = solver->system.file->arena;
    const Stages s = stages_create(solver);
    RodasCode *code = NEW(arena, RodasCode, 1);
    *code = (RodasCode){.at = s.at,
                        .linear = solver->operands,
                        .pivot_breakdown = solver->unrolled ? solver->unrolled->breakdown
                                                            : scalar_at(REGISTER_ZERO)};
    Ref *const vectors[] = {&code->result, &code->weight, &code->end_error, &code->middle_error};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = kernel_vector(s.k, s.size);
    for (size_t i = 0; i < STAGES; i++)
        code->u[i] = kernel_vector(s.k, s.size);
    for (size_t r = 0; r < COUNT_OF(code->F); r++)
        code->F[r] = kernel_vector(s.k, s.size);
    write_attempt(&s, code);
    write_interpolant(&s, code);
    if (solver->unrolled) {
        PUSH(arena, solver->programs, &code->step);
        solver->attempts[METHOD_RODAS5P] = &code->attempt;
    }
    PUSH(arena, solver->programs, &code->interpolant);
    solver->kernels[METHOD_RODAS5P] = code;
}

typedef struct {
    OneStep base;
    const RodasCode *code;
    NewtonMatrix matrix;
} Rodas;

static bool perform(void *self, Callee callee) {
    Rodas *rodas = self;
    double *r = rodas->base.r;
    const double t = r[rodas->code->at.t.at], gamma_h = r[rodas->code->linear.gamma.at];
    switch (callee) {
    case RUN_JACOBIAN: newton_matrix_differentiate(&rodas->matrix, t, gamma_h); return true;
    case RUN_TIME_SLOPE: field_find_time_slope(&rodas->base.workspace->field, t); return true;
    case RUN_FACTOR: return newton_matrix_factor(&rodas->matrix, t, gamma_h);
    default: newton_matrix_solve(&rodas->matrix, r + rodas->code->linear.x.at); return true;
    }
}

static void *create(Arena *arena, Workspace *w) {
    Rodas *rodas = NEW(arena, Rodas, 1);
    rodas->code = w->settings->code->kernels[METHOD_RODAS5P];
    rodas->base = one_step_create(arena, w, &rodas->code->at, &rodas->code->attempt);
    rodas->base.perform = perform;
    newton_matrix_create(arena, &rodas->matrix, w);
    return rodas;
}

static void start(void *self) {
    Rodas *rodas = self;
    one_step_start(&rodas->base);
    newton_matrix_start(&rodas->matrix);
}

// With a library's solver the step must be interpreted (one_step.h), which also notes that solver's
// name for --stats. The unrolled solver is part of the program, so it is noted here.
static Outcome attempt(void *self, double t, const PlannedStep *step) {
    OneStep *o = self;
    const bool is_unrolled = o->workspace->settings->linear->unrolled;
    if (is_unrolled)
        o->workspace->work.linear_solver = linear_names[LINEAR_UNROLLED];
    return one_step_attempt(o, t, step, is_unrolled);
}

static void accept(void *self) {
    const Workspace *w = ((Rodas *)self)->base.workspace;
    copy_vector(w->system->size, w->state, w->candidate.y);
}

static void find_polynomial(void *self, FinishedStep *step) {
    const Rodas *rodas = self;
    const OneStep *o = &rodas->base;
    one_step_fetch(o, rodas->code->u, STAGES);
    program_run(&rodas->code->interpolant, o->workspace->system->registers);
    one_step_set_polynomial(o, rodas->code->F, 1 + INTERPOLANT_TERMS, 1 << 1, step);
}

const Scheme rodas5p_scheme = {.prepare = prepare,
                               .create = create,
                               .start = start,
                               .restart = one_step_restart,
                               .attempt = attempt,
                               .accept = accept,
                               .find_polynomial = find_polynomial,
                               .report = one_step_report,
                               .ratio_after_accepting = one_step_ratio_after_accepting,
                               .ratio_after_rejecting = one_step_ratio_after_rejecting,
                               .first_step_factor = 10};
