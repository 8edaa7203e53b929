#include "solver/schemes/stages.h"

const Program *const *stages_callees(const SystemCode *system, const Unrolled *unrolled) {
    const Program *const callees[CALLEE_COUNT] = {[RUN_RHS] = system->rhs,
                                                  [RUN_JACOBIAN] = system->jacobian,
                                                  [RUN_TIME_SLOPE] = system->time_slope,
                                                  [RUN_FACTOR] =
                                                      unrolled ? &unrolled->factor : NULL,
                                                  [RUN_SOLVE] = unrolled ? &unrolled->solve : NULL};
    return arena_copy(system->file->arena, callees, CALLEE_COUNT, sizeof(const Program *));
}

Stages stages_create(const SolverCode *code) {
    const SystemCode *system = &code->system;
    Arena *arena = system->file->arena;
    Kernel *k = NEW(arena, Kernel, 1);
    *k = kernel_create(system->file);
    Stages s = {k,
                system,
                system->size,
                vector_at(system->y),
                vector_at(system->rhs->results),
                .callees = stages_callees(system, code->unrolled)};
    s.at.t = kernel_scalar(k);
    s.at.t_end = kernel_scalar(k);
    s.at.h = kernel_scalar(k);
    s.at.rtol = kernel_scalar(k);
    s.at.error = kernel_scalar(k);
    s.at.stiffness = kernel_scalar(k);
    s.at.breakdown = kernel_scalar(k);
    s.at.state = kernel_vector(k, s.size);
    s.at.atol = code->atol;
    s.at.before = kernel_vector(k, s.size);
    s.at.deviation = kernel_vector(k, s.size);
    s.at.lowest = kernel_vector(k, system->has_nonnegative ? s.size : 0);
    return s;
}

void stages_begin(const Stages *s) {
    kernel_each(s->k, s->size);
    kernel_set(s->k, s->at.before, s->at.state);
    if (s->system->has_nonnegative)
        kernel_set(s->k, s->at.lowest, s->at.state);
}

Attempt stages_attempt(const Stages *s, const Program *program, int order) {
    Arena *arena = s->system->file->arena;
    const StepRegisters *at = &s->at;
    Attempt a = {program,
                 order,
                 .t = at->t.at,
                 .t_end = at->t_end.at,
                 .h = at->h.at,
                 .y = s->y.at,
                 .lowest = s->system->has_nonnegative ? at->lowest.at : s->y.at,
                 .error = at->error.at,
                 .stiffness = at->stiffness.at,
                 .breakdown = at->breakdown.at};
    PUSH(arena, a.varying, a.t);
    PUSH(arena, a.varying, a.t_end);
    PUSH(arena, a.varying, a.h);
    register_list_add(arena, &a.varying, at->atol.at, s->size);
    PUSH(arena, a.results, a.error);
    PUSH(arena, a.results, a.stiffness);
    PUSH(arena, a.results, a.breakdown);
    register_list_add(arena, &a.results, at->deviation.at, s->size);
    register_list_add(arena, &a.results, at->lowest.at, s->system->has_nonnegative ? s->size : 0);
    stages_carry(s, &a, s->y, at->state);
    return a;
}

void stages_carry(const Stages *s, Attempt *attempt, Ref from, Ref to) {
    Arena *arena = s->system->file->arena;
    register_list_add(arena, &attempt->results, from.at, s->size);
    register_list_add(arena, &attempt->carried_from, from.at, s->size);
    register_list_add(arena, &attempt->varying, to.at, s->size);
    register_list_add(arena, &attempt->carried_to, to.at, s->size);
}

Ref stages_combine(const Stages *s, const double *weight, const Ref *term, size_t count) {
    Ref sum = scalar_at(REGISTER_ZERO);
    for (size_t j = 0; j < count; j++) {
        if (weight[j] == 0)
            continue;
        const Ref factor = kernel_constant(s->k, weight[j]);
        sum = sum.at == REGISTER_ZERO ? kernel_multiply(s->k, factor, term[j])
                                      : kernel_multiply_add(s->k, factor, term[j], sum);
    }
    return sum;
}

Increment stages_increment(const Stages *s, Ref scale, const double *weight, size_t count) {
    kernel_once(s->k);
    const Ref last_factor = kernel_scalar(s->k);
    kernel_set(s->k, last_factor,
               kernel_multiply(s->k, scale, kernel_constant(s->k, weight[count - 1])));
    return (Increment){weight, count, scale, last_factor};
}

Ref stages_advance(const Stages *s, Ref base, Increment increment, const Ref *term) {
    const size_t last = increment.count - 1;
    if (last > 0)
        base = kernel_multiply_add(s->k, increment.scale,
                                   stages_combine(s, increment.weight, term, last), base);
    return kernel_multiply_add(s->k, increment.last_factor, term[last], base);
}

void stages_evaluate(const Stages *s, double c) {
    Kernel *k = s->k;
    if (s->system->has_nonnegative)
        kernel_set(k, s->at.lowest, kernel_binary(k, OP_SMALLER, s->y, s->at.lowest));
    // The last stage must not pass the end by rounding.
    kernel_once(k);
    kernel_set(k, scalar_at(s->system->time),
               c == 0   ? s->at.t
               : c == 1 ? s->at.t_end
                        : kernel_multiply_add(k, kernel_constant(k, c), s->at.h, s->at.t));
    kernel_run(k, RUN_RHS);
    kernel_each(k, s->size);
}

Ref stages_weight(const Stages *s, Ref y) {
    Kernel *k = s->k;
    const Ref size_before = kernel_unary(k, OP_ABS, s->at.before);
    const Ref size = kernel_binary(k, OP_LARGER, size_before, kernel_unary(k, OP_ABS, y));
    const Ref one = stages_if_finite(s, y, scalar_at(REGISTER_ONE));
    return kernel_binary(k, OP_DIVIDE, one, kernel_multiply_add(k, s->at.rtol, size, s->at.atol));
}

void stages_square(const Stages *s, Ref squares, Ref x, Ref weight) {
    const Ref weighted = kernel_multiply(s->k, x, weight);
    kernel_set(s->k, squares, kernel_multiply(s->k, weighted, weighted));
}
