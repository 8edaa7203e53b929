// The programs that the solver writes for one model, and the choices that it makes by counting
// their operations. Threads share it.
#ifndef SOLVER_SOLVER_CODE_H
#define SOLVER_SOLVER_CODE_H

#include "solver/guards/forcing_plan.h"
#include "solver/lane_link.h"
#include "solver/method.h"
#include "solver/work_model.h"

// What the runs of a model may ask for.
typedef struct {
    unsigned methods; // a bit for each
    bool unrolled;    // a run names that linear solver
    bool guards, strict_guards;
} SolverNeeds;

typedef struct SolverCode {
    SystemCode system;
    Programs programs; // those that repay machine code

    Ref atol;               // the vector in force, which the programs read
    ForcingPlan forcing[2]; // for an ordinary run, and for a strict one
    LinearOperands operands;
    Unrolled *unrolled; // or NULL
    WorkChoice choice;

    const Attempt *attempts[METHOD_COUNT]; // those that lanes can carry out
    const void *kernels[METHOD_COUNT];     // each known only to its scheme
} SolverCode;

bool solver_needs_jacobian(SolverNeeds needs);
bool solver_needs_time_slope(SolverNeeds needs);
// Adds to the system's file of registers. Refuses, at `place`, what is too large to unroll.
SolverCode *solver_code_create(SystemCode system, SolverNeeds needs, Place place);

#endif
