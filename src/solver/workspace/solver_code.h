// The programs that the solver has written for one model, and the choices that it has made by
// counting their operations. prepare.c fills it in, and threads then share it.
#ifndef SOLVER_WORKSPACE_SOLVER_CODE_H
#define SOLVER_WORKSPACE_SOLVER_CODE_H

#include "solver/linear/work_model.h"
#include "solver/workspace/lane_link.h"

typedef struct SolverCode {
    SystemCode system;
    Programs programs;                    // those that repay machine code
    Ref atol;                             // the vector in force, which the programs read
    const struct ForcingPlan *forcing[2]; // for an ordinary run, and for a strict one
    LinearOperands operands;
    Unrolled *unrolled; // or NULL
    WorkChoice choice;
    const Attempt *attempts[METHOD_COUNT]; // those that lanes can carry out
    const void *kernels[METHOD_COUNT];     // each known only to its scheme
} SolverCode;

#endif
