#include "solver/linear/linear.h"

// A library loads, multiplies and adds for each entry of the factors.
enum { OPERATIONS_PER_ENTRY = 3 };

extern const LinearSolver dense_solver, banded_solver, sparse_solver;

static const LinearSolver *const solvers[] = {[LINEAR_DENSE] = &dense_solver,
                                              [LINEAR_BANDED] = &banded_solver,
                                              [LINEAR_SPARSE] = &sparse_solver};

void linear_start(Linear *linear, const LinearPlan *plan) {
    linear->plan = plan;
    if (linear->solvers[plan->kind] && solvers[plan->kind]->reset)
        solvers[plan->kind]->reset(linear->solvers[plan->kind]);
}

// A factorisation also combines each entry with about one row of the factors.
static void count_work(const Linear *linear, bool has_factored) {
    const LinearSolver *solver = solvers[linear->kind];
    const double n = (double)linear->plan->pattern.size,
                 entries = solver->entries ? (double)solver->entries(linear->solvers[linear->kind])
                                           : n * n;
    *linear->operations += entries * (OPERATIONS_PER_ENTRY + (has_factored ? entries / n : 0));
}

Rejection linear_factor(Linear *linear, double gamma, const double *jacobian, size_t *state) {
    const LinearPlan *plan = linear->plan;
    if (plan->unrolled) {
        linear->kind = LINEAR_UNROLLED;
        linear->registers->values[plan->unrolled->operands.gamma.at] = gamma;
        program_run(&plan->unrolled->factor, linear->registers);
        if (unrolled_is_sound(plan->unrolled, linear->registers->values))
            return REJECT_NONE;
    }
    linear->kind = plan->kind;
    if (!linear->solvers[plan->kind])
        linear->solvers[plan->kind] = solvers[plan->kind]->create(linear->arena, plan);
    const Rejection rejection =
        solvers[plan->kind]->factor(linear->solvers[plan->kind], gamma, jacobian, state);
    count_work(linear, true);
    return rejection;
}

void linear_solve(Linear *linear, double *x) {
    if (linear->kind != LINEAR_UNROLLED) {
        solvers[linear->kind]->solve(linear->solvers[linear->kind], x);
        count_work(linear, false);
        return;
    }
    const Unrolled *unrolled = linear->plan->unrolled;
    const size_t bytes = linear->plan->pattern.size * sizeof *x;
    double *in_place = memmove(linear->registers->values + unrolled->operands.x.at, x, bytes);
    program_run(&unrolled->solve, linear->registers);
    memmove(x, in_place, bytes);
}
