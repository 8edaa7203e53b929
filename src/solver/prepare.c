#include "solver/prepare.h"

#include "code/forcing_plan.h"
#include "solver/methods.h"
#include "solver/schemes/scheme.h"

// An elimination with more multiplications is not written out even on request: it would take too
// long, and too much memory.
enum { MOST_PRODUCTS = 3000000 };

static bool needs_method(SolverNeeds needs, MethodId method) {
    return needs.methods >> method & 1;
}

bool solver_needs_jacobian(SolverNeeds needs) {
    bool solves = false;
    for (MethodId method = 0; method < METHOD_COUNT; method++)
        solves |= needs_method(needs, method) && methods[method].solves;
    return solves;
}

bool solver_needs_time_slope(SolverNeeds needs) {
    return needs_method(needs, METHOD_RODAS5P) || needs_method(needs, METHOD_AUTO);
}

static bool chooses_by_work(SolverNeeds needs) {
    bool chooses = false;
    for (MethodId method = 0; method < METHOD_COUNT; method++)
        chooses |= needs_method(needs, method) && method_counts_work(&methods[method]);
    return chooses;
}

static void plan_linear_algebra(SolverCode *code, SolverNeeds needs, Place place) {
    const SystemCode *system = &code->system;
    Arena *arena = system->file->arena;
    const bool is_small = work_is_worth_counting(&system->pattern);
    Elimination elimination;
    const bool is_counted = (needs.unrolled || (is_small && chooses_by_work(needs))) &&
                            eliminate(arena, &system->pattern, MOST_PRODUCTS, &elimination);
    if (needs.unrolled && !is_counted)
        refuse(arena, place,
               "written out, the elimination for these %zu states is past the limit of %d "
               "multiplications\nuse linear_solver = \"auto\"",
               system->size, MOST_PRODUCTS);

    code->choice = work_choose(system, is_counted && is_small ? &elimination : NULL);
    code->operands = (LinearOperands){
        scalar_at(register_file_add(system->file, 1)), vector_at(system->jacobian->results),
        vector_at(register_file_add_vector(system->file, system->size))};
    if (!needs.unrolled && code->choice.linear_solver != LINEAR_UNROLLED)
        return;
    code->unrolled = unrolled_create(system->file, &system->pattern, &elimination, code->operands);
    PUSH(arena, code->programs, &code->unrolled->factor);
    PUSH(arena, code->programs, &code->unrolled->solve);
}

SolverCode *solver_code_create(SystemCode system, SolverNeeds needs, Place place) {
    SolverCode *code = NEW(system.file->arena, SolverCode, 1);
    code->system = system;
    code->atol = vector_at(register_file_add_vector(system.file, system.size));
    if (needs.guards)
        code->forcing[0] =
            forcing_plan(system.file->arena, system.formulas.graph, system.formulas.rates,
                         system.size, system.formulas.rates, system.size, false);
    if (needs.strict_guards)
        code->forcing[1] =
            forcing_plan(system.file->arena, system.formulas.graph, system.formulas.rates,
                         system.size, system.formulas.rates, system.size, true);
    if (solver_needs_jacobian(needs))
        plan_linear_algebra(code, needs, place);
    for (MethodId method = 0; method < METHOD_COUNT; method++)
        if (needs_method(needs, method) && methods[method].scheme->prepare)
            methods[method].scheme->prepare(code);
    return code;
}
