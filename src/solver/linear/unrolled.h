// The factorisation of I - gamma J and the solve with it, written out as programs for one pattern.
//
// A program without branches cannot search for pivots, so they are the diagonal, in a fixed order.
// That may be unstable, so the factorisation also measures how near each pivot comes to failing.
#ifndef SOLVER_LINEAR_UNROLLED_H
#define SOLVER_LINEAR_UNROLLED_H

#include "code/elimination.h"
#include "code/kernel.h"

typedef struct {
    Ref gamma;
    Ref jacobian; // the entries of the pattern
    Ref x;        // the right side, and then the solution
} LinearOperands;

typedef struct {
    LinearOperands operands;
    Program factor, solve;
    Ref breakdown; // the factors can be used if this is at most 1
} Unrolled;

Unrolled *unrolled_create(RegisterFile *file, const Pattern *pattern,
                          const Elimination *elimination, LinearOperands operands);

static inline bool unrolled_is_sound(const Unrolled *unrolled, const double *registers) {
    return registers[unrolled->breakdown.at] <= 1;
}

#endif
