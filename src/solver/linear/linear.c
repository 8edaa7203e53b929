#include "solver/linear/linear.h"

extern const LinearSolver dense_solver, banded_solver, sparse_solver;

static const LinearSolver *const solvers[] = {[LINEAR_DENSE] = &dense_solver,
                                              [LINEAR_BANDED] = &banded_solver,
                                              [LINEAR_SPARSE] = &sparse_solver};

void linear_start(Linear *linear, const LinearPlan *plan) {
    linear->plan = plan;
    if (linear->solvers[plan->kind] && solvers[plan->kind]->reset)
        solvers[plan->kind]->reset(linear->solvers[plan->kind]);
}

Trouble linear_factor(Linear *linear, double gamma, const double *jacobian, size_t *state) {
    const LinearPlan *plan = linear->plan;
    if (plan->unrolled) {
        linear->kind = LINEAR_UNROLLED;
        linear->registers->values[plan->unrolled->operands.gamma.at] = gamma;
        program_run(&plan->unrolled->factor, linear->registers);
        if (unrolled_is_sound(plan->unrolled, linear->registers->values))
            return TROUBLE_NONE;
    }
    linear->kind = plan->kind;
    if (!linear->solvers[plan->kind])
        linear->solvers[plan->kind] = solvers[plan->kind]->create(linear->arena, plan);
    return solvers[plan->kind]->factor(linear->solvers[plan->kind], gamma, jacobian, state);
}

void linear_solve(Linear *linear, double *x) {
    if (linear->kind != LINEAR_UNROLLED) {
        solvers[linear->kind]->solve(linear->solvers[linear->kind], x);
        return;
    }
    const Unrolled *unrolled = linear->plan->unrolled;
    const size_t bytes = linear->plan->pattern.size * sizeof *x;
    double *in_place = memmove(linear->registers->values + unrolled->operands.x.at, x, bytes);
    program_run(&unrolled->solve, linear->registers);
    memmove(x, in_place, bytes);
}
