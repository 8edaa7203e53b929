// The Newton matrix I - gamma J, from the field's Jacobian to its factors.
#ifndef SOLVER_NEWTON_MATRIX_H
#define SOLVER_NEWTON_MATRIX_H

#include "solver/linear/linear.h"
#include "solver/newton/differences.h"
#include "solver/workspace/workspace.h"

typedef struct {
    Workspace *workspace;
    Linear linear;
    Differences differences;
    // While surfaces slide: see matrix.c.
    bool has_border;
    Numbers columns, capacitance, weights;
    LIST(uint32_t) fixed; // the states whose rows are cleared
} NewtonMatrix;

void newton_matrix_create(Arena *arena, NewtonMatrix *matrix, Workspace *w);
// Begins a run.
void newton_matrix_start(NewtonMatrix *matrix);

// Takes the Jacobian at the system's `y`, where the field must have been evaluated and be finite.
void newton_matrix_differentiate(NewtonMatrix *matrix, double t, double gamma);
// False with the rejection recorded.
bool newton_matrix_factor(NewtonMatrix *matrix, double t, double gamma);
// Replaces the right side `x` with the solution.
void newton_matrix_solve(NewtonMatrix *matrix, double *x);

#endif
