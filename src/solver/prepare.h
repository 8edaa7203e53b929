// Writes the solver's programs for a model, before any run of it.
#ifndef SOLVER_PREPARE_H
#define SOLVER_PREPARE_H

#include "solver/workspace/solver_code.h"

// What the runs of a model may ask for.
typedef struct {
    unsigned methods; // a bit for each
    bool unrolled;    // a run names that linear solver
    bool guards, strict_guards;
} SolverNeeds;

bool solver_needs_jacobian(SolverNeeds needs);
bool solver_needs_time_slope(SolverNeeds needs);
// Adds to the system's file of registers. Refuses, at `place`, what is too large to unroll.
SolverCode *solver_code_create(SystemCode system, SolverNeeds needs, Place place);

#endif
