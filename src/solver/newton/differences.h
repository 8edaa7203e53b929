// Differences in place of Jacobian entries that have no finite value, as that of sqrt(y) at 0.
#ifndef SOLVER_NEWTON_DIFFERENCES_H
#define SOLVER_NEWTON_DIFFERENCES_H

#include "solver/sliding/field.h"

typedef struct {
    double *y, *f; // at the point of linearisation
    uint8_t *role; // of each column in the current pass
} Differences;

void differences_create(Arena *arena, Differences *differences, size_t size);

// Repairs the system's Jacobian. f must have been evaluated at the same point, and is again on
// return. Returns the number of evaluations.
unsigned differences_repair(Differences *differences, Field *field, double t, double gamma,
                            const double *atol);

#endif
