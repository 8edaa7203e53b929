// The Newton matrix I - gamma J, from the system's Jacobian to its factors.
#ifndef SOLVER_NEWTON_MATRIX_H
#define SOLVER_NEWTON_MATRIX_H

#include "solver/linear/linear.h"
#include "solver/newton/differences.h"
#include "solver/workspace.h"

typedef struct {
    Workspace *workspace;
    Linear linear;
    Differences differences;
} NewtonMatrix;

void newton_matrix_create(Arena *arena, NewtonMatrix *matrix, Workspace *w);
// Begins a run.
void newton_matrix_start(NewtonMatrix *matrix);
// Takes the Jacobian at the system's `y`, where f must have been evaluated and be finite.
void newton_matrix_differentiate(NewtonMatrix *matrix, double t, double gamma);
// False with the trouble recorded.
bool newton_matrix_factor(NewtonMatrix *matrix, double t, double gamma);

#endif
