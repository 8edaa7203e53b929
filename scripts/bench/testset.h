// The five stiff problems as compiled C with exact Jacobians, for the peers.
#ifndef BENCH_TESTSET_H
#define BENCH_TESTSET_H

#include <stddef.h>

enum { TESTSET_SIZE = 5, MOST_STATES = 20 };

typedef struct {
    const char *name;
    size_t size;
    void (*rhs)(const double *y, double *f, double k1);
    // Adds df_i/dy_j to J[i * row + j * column], which starts as zeros.
    void (*jacobian)(const double *y, double *J, size_t row, size_t column, double k1);
} CompiledProblem;

// Only Robertson's, the first, uses k1.
extern const CompiledProblem testset[TESTSET_SIZE];

#endif
