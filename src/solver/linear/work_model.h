// Which linear solver and which stiff method are fastest for a model, by counting operations.
#ifndef SOLVER_LINEAR_WORK_MODEL_H
#define SOLVER_LINEAR_WORK_MODEL_H

#include "solver/linear/plan.h"
#include "solver/system/outcome.h"
#include "solver/system/system.h"

typedef struct {
    LinearKind linear_solver;      // LINEAR_AUTO leaves it to the shape of the pattern
    bool suits_rodas5p;            // and not bdf, where the problem is stiff
    double rodas5p_cost, bdf_cost; // of a step, in steps of dop853
    double solve, factor;          // in written-out operations; the second has the Jacobian
} WorkChoice;

// Whether an elimination on the pattern could change the choice, and so repay its cost.
bool work_is_worth_counting(const Pattern *pattern);
// `elimination` is NULL for a system too large to count.
WorkChoice work_choose(const SystemCode *system, const Elimination *elimination);

// An estimate of the operations behind these counts.
double work_operations(const SystemCode *system, const WorkChoice *choice, const Work *work);

#endif
