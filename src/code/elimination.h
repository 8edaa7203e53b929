// Gaussian elimination on a pattern alone: an order for the diagonal pivots, and the fill it makes.
//
// Markowitz's rule limits the fill: the next pivot is the one with the least product of the numbers
// of other entries left in its row and in its column.
#ifndef CODE_ELIMINATION_H
#define CODE_ELIMINATION_H

#include "base/arena.h"
#include "code/pattern.h"

typedef struct {
    const uint32_t *state_at, *position; // the state of each pivot, and the pivot of each state
    Pattern factors;                     // L and U together, in that order, with the diagonal
    size_t products;                     // the multiplications of the elimination itself
} Elimination;

// False as soon as it would take more than `most_products`.
bool eliminate(Arena *arena, const Pattern *pattern, size_t most_products,
               Elimination *elimination);

#endif
