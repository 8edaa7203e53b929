// Gaussian elimination on a pattern alone: an order for the diagonal pivots, and the fill it makes.
//
// The order is Markowitz's: next comes the pivot with the fewest products of a row entry and a
// column entry.
#ifndef SOLVER_LINEAR_ELIMINATION_H
#define SOLVER_LINEAR_ELIMINATION_H

#include "base/arena.h"
#include "code/pattern.h"

typedef struct {
    const uint32_t *state_at, *position; // in the order of the pivots, and the inverse of that
    Pattern factors;                     // L and U together, in that order, with the diagonal
    size_t products;                     // the multiplications of the elimination itself
} Elimination;

// False as soon as it would take more than `most_products`.
bool eliminate(Arena *arena, const Pattern *pattern, size_t most_products,
               Elimination *elimination);

#endif
