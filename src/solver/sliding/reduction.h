// Normals for a system with algebraic equations.
//
// An unknown z has no rate: its row of f is the residual of a constraint c(t, x, z) = 0. Two things
// then go wrong with  normal . f + drift  as the speed of g. If g reads z, it moves as the states
// that fix z do. And if a switch stands in a constraint, as in  z = sign(v),  its jump is in a
// residual, and moves g only by way of the change in z that would mend that. Eliminating z with the
// constraints' Jacobian rewrites the normal so that the same formula holds again.
#ifndef SOLVER_SLIDING_REDUCTION_H
#define SOLVER_SLIDING_REDUCTION_H

#include "solver/sliding/bounds.h"
#include "solver/sliding/surfaces.h"

// All made on first use.
typedef struct {
    size_t count;  // of the unknowns
    size_t *place; // by state: its number among them
    size_t *pivots;
    double *transpose; // the factors of that of the constraints' Jacobian by the unknowns
    double *multipliers, *normal, *response;
    double *kept; // the system's results, which a step is still using
} Reduction;

// Rewrites the normals and drifts, where the jumps have been found. The system is left as it was.
void reduction_apply(Reduction *r, Surfaces *s, const Bounds *bounds, double t);

#endif
