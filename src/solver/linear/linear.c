#include "solver/linear/linear.h"

extern const LinearSolver dense_solver, banded_solver, sparse_solver;

static const LinearSolver *const solvers[] = {[LINEAR_DENSE] = &dense_solver,
                                              [LINEAR_BANDED] = &banded_solver,
                                              [LINEAR_SPARSE] = &sparse_solver};

void linear_start(Arena *arena, Linear *linear, const LinearPlan *plan) {
    linear->kind = plan->kind;
    linear->operations = solvers[plan->kind];
    if (!linear->solvers[plan->kind])
        linear->solvers[plan->kind] = linear->operations->create(arena, plan);
    else if (linear->operations->reset)
        linear->operations->reset(linear->solvers[plan->kind]);
}
