// Gaussian elimination without pivoting, for a small matrix that is mostly diagonal and is
// factorised at every evaluation of f. GSL's LU would allocate, and take n^3 whatever the zeros.
#ifndef BASE_SMALL_LU_H
#define BASE_SMALL_LU_H

#include <stddef.h>

// In place, on n rows of n. The pivot of a row that depends on those before it is exactly 0, and
// its unknown then comes out as 0.
void small_lu_factor(size_t n, double *matrix);
// Replaces the right side `x` with the solution.
void small_lu_solve(size_t n, const double *factors, double *x);

#endif
