// DOP853: an explicit Runge-Kutta method of order 8, with an interpolant of order 7.
//
//     k_i = f(t + c_i h, y + h sum_j a_ij k_j)
//
// Its 13th stage is taken at the result, and so is the first of the next step.
#include "solver/schemes/dop853_tableau.h"
#include "solver/schemes/one_step.h"

enum { ORDER = 8, LOW_TERMS = 3, TERMS = LOW_TERMS + HIGH_TERMS };

typedef struct {
    StepRegisters at;
    Ref slope; // f at the state
    Ref k[ALL_STAGES];
    Ref E5, E3; // sums of squares of the two embedded estimates
    // The same for the change in h f and in y between the two stages at the end of the step. Their
    // ratio estimates h times the largest eigenvalue.
    Ref change_in_f, change_in_y;
    Ref F[TERMS]; // of the interpolant
    Program step, interpolant;
    Attempt attempt;
} Dop853Code;

// Writes stage i. Unless it is the `first` of its program, it begins by storing f from stage i - 1.
static void write_stage(const Stages *s, const Dop853Code *code, size_t i, Increment increment,
                        size_t first) {
    if (i > first)
        kernel_set(s->k, code->k[i - 1], s->f);
    kernel_set(s->k, s->y, stages_advance(s, s->at.before, increment, code->k));
    stages_evaluate(s, tableau.c[i]);
}

static void write_errors(const Stages *s, const Dop853Code *code) {
    Kernel *k = s->k;
    const Ref weight = stages_weight(s, s->y), h_weight = kernel_multiply(k, s->at.h, weight);
    kernel_set(k, s->at.deviation, stages_combine(s, tableau.e5, code->k, STAGES));
    stages_square(s, code->E5, s->at.deviation, h_weight);
    stages_square(s, code->E3, stages_combine(s, tableau.e3, code->k, STAGES), h_weight);
    stages_square(s, code->change_in_y, kernel_subtract(k, s->y, code->change_in_y), weight);
    stages_square(s, code->change_in_f, kernel_subtract(k, s->f, code->k[STAGES - 2]), h_weight);
    kernel_sum(k, code->E5, s->size);
    kernel_sum(k, code->E3, s->size);
    kernel_sum(k, code->change_in_y, s->size);
    kernel_sum(k, code->change_in_f, s->size);
}

// The squared error is Hairer's E5^2 / (n (E5 + 0.01 E3)): the fifth-order estimate, scaled down by
// as much as it is below the third-order one.
static void write_estimates(const Stages *s, const Dop853Code *code) {
    Kernel *k = s->k;
    const Ref tiny = kernel_constant(k, DBL_MIN), E5 = code->E5;
    const Ref blend = kernel_multiply_add(k, kernel_constant(k, 0.01), code->E3, E5);
    const Ref scale = kernel_multiply_add(k, kernel_constant(k, (double)s->size), blend, tiny);
    // A scale that has overflowed would make the error 0.
    kernel_set(
        k, s->at.error,
        kernel_multiply(k, stages_if_finite(s, scale, E5), kernel_binary(k, OP_DIVIDE, E5, scale)));
    const Ref ratio =
        kernel_binary(k, OP_DIVIDE, code->change_in_f, kernel_add(k, code->change_in_y, tiny));
    kernel_set(k, s->at.stiffness, kernel_unary(k, OP_SQRT, ratio));
    kernel_set(k, s->at.breakdown,
               stages_if_finite(s, kernel_add(k, E5, code->change_in_f), scalar_at(REGISTER_ZERO)));
}

static void write_attempt(const Stages *s, Dop853Code *code) {
    Increment increment[STAGES];
    for (size_t i = 1; i < STAGES; i++)
        increment[i] = stages_increment(s, s->at.h, tableau.a[i], i);
    stages_begin(s);
    kernel_set(s->k, code->k[0], code->slope);
    for (size_t i = 1; i < STAGES; i++) {
        if (i == STAGES - 1)
            kernel_set(s->k, code->change_in_y, s->y);
        write_stage(s, code, i, increment[i], 1);
    }
    kernel_set(s->k, code->k[STAGES - 1], s->f);
    write_errors(s, code);
    write_estimates(s, code);
    code->step = kernel_finish(s->k, s->callees);
    code->attempt = stages_attempt(s, &code->step, ORDER);
    code->attempt.evaluations = STAGES - 1;
    stages_carry(s, &code->attempt, code->k[STAGES - 1], code->slope);
}

// The first three terms are Hermite's cubic, which needs no further stage.
static void write_interpolant(const Stages *s, Dop853Code *code) {
    Kernel *k = s->k;
    const Ref h = s->at.h, *F = code->F;
    Increment increment[ALL_STAGES];
    for (size_t i = STAGES; i < ALL_STAGES; i++)
        increment[i] = stages_increment(s, h, tableau.a[i], i);
    stages_begin_interpolant(s);
    kernel_set(k, F[0], kernel_subtract(k, s->at.state, s->at.before));
    kernel_set(k, F[1], kernel_apply(k, OP_MUL_SUB, h, code->k[0], F[0]));
    kernel_set(
        k, F[2],
        kernel_subtract(k, kernel_apply(k, OP_MUL_FROM, h, code->k[STAGES - 1], F[0]), F[1]));
    for (size_t i = STAGES; i < ALL_STAGES; i++)
        write_stage(s, code, i, increment[i], STAGES);
    kernel_set(k, code->k[ALL_STAGES - 1], s->f);
    for (size_t r = 0; r < HIGH_TERMS; r++)
        kernel_set(k, F[LOW_TERMS + r],
                   kernel_multiply(k, h, stages_combine(s, tableau.D[r], code->k, ALL_STAGES)));
    code->interpolant = kernel_finish(k, s->callees);
}

static void prepare(SolverCode *solver) {
    if (solver->kernels[METHOD_DOP853])
        return;
    Arena *arena = solver->system.file->arena;
    const Stages s = stages_create(solver);
    Dop853Code *code = NEW(arena, Dop853Code, 1);
    code->at = s.at;
    Ref *const vectors[] = {&code->slope, &code->E5, &code->E3, &code->change_in_f,
                            &code->change_in_y};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = kernel_vector(s.k, s.size);
    for (size_t i = 0; i < ALL_STAGES; i++)
        code->k[i] = kernel_vector(s.k, s.size);
    for (size_t i = 0; i < TERMS; i++)
        code->F[i] = kernel_vector(s.k, s.size);
    write_attempt(&s, code);
    write_interpolant(&s, code);
    PUSH(arena, solver->programs, &code->step);
    PUSH(arena, solver->programs, &code->interpolant);
    solver->attempts[METHOD_DOP853] = &code->attempt;
    solver->kernels[METHOD_DOP853] = code;
}

typedef struct {
    OneStep base;
    const Dop853Code *code;
} Dop853;

static void *create(Arena *arena, Workspace *w) {
    Dop853 *d = NEW(arena, Dop853, 1);
    d->code = w->settings->code->kernels[METHOD_DOP853];
    d->base = one_step_create(arena, w, &d->code->at, &d->code->attempt);
    return d;
}

static void restart(void *self, const double *f) {
    Dop853 *d = self;
    one_step_restart(&d->base, f);
    copy_vector(d->base.workspace->system->size, one_step_vector(&d->base, d->code->slope), f);
}

static Outcome attempt(void *self, double t, const PlannedStep *step) {
    Dop853 *d = self;
    Workspace *w = d->base.workspace;
    const Outcome outcome = one_step_attempt(&d->base, t, step, true);
    if (outcome != DONE)
        return outcome;
    w->candidate.stiffness = d->base.r[d->code->at.stiffness.at];
    if (!w->candidate.was_moved)
        return DONE;
    // The last stage starts the next step, so it must be f where that step really starts.
    one_step_fetch(&d->base, d->code->k, STAGES);
    copy_vector(w->system->size, w->system->y, w->candidate.y);
    if (!workspace_evaluate(w, step->t))
        return FAILED;
    copy_vector(w->system->size, one_step_vector(&d->base, d->code->k[STAGES - 1]), w->system->f);
    return DONE;
}

static void accept(void *self) {
    const Dop853 *d = self;
    const Workspace *w = d->base.workspace;
    copy_vector(w->system->size, w->state, w->candidate.y);
    copy_vector(w->system->size, one_step_vector(&d->base, d->code->slope),
                one_step_vector(&d->base, d->code->k[STAGES - 1]));
}

// The interpolant is y + s (F_0 + (1 - s) (F_1 + s (F_2 + ...))). If f has no value at one of its
// three extra stages, only the terms of Hermite's cubic are used.
static void find_polynomial(void *self, FinishedStep *step) {
    Dop853 *d = self;
    OneStep *o = &d->base;
    const double *highest = one_step_vector(o, d->code->F[TERMS - 1]); // takes in every stage
    const bool slides = field_slides(&o->workspace->field);
    one_step_fetch(o, d->code->k, STAGES);
    if (!slides)
        program_run(&d->code->interpolant, o->workspace->system->registers);
    const bool is_whole =
        (!slides && all_finite(highest, step->size)) ||
        (one_step_run_checked(o, &d->code->interpolant) && all_finite(highest, step->size));
    one_step_set_polynomial(o, d->code->F, is_whole ? TERMS : LOW_TERMS, 0xAA, step);
}

const Scheme dop853_scheme = {.prepare = prepare,
                              .create = create,
                              .start = one_step_start,
                              .restart = restart,
                              .attempt = attempt,
                              .accept = accept,
                              .find_polynomial = find_polynomial,
                              .report = one_step_report,
                              .ratio_after_accepting = one_step_ratio_after_accepting,
                              .ratio_after_rejecting = one_step_ratio_after_rejecting,
                              .first_step_factor = 30};
