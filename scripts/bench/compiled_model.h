// A model as compiled C, for the peers. model_to_c writes its source.
#ifndef BENCH_COMPILED_MODEL_H
#define BENCH_COMPILED_MODEL_H

#include <stdbool.h>
#include <stddef.h>

// `swept` is the value of the one parameter that was left free, if any.
typedef void ModelFunction(double t, const double *restrict y, double swept, double *restrict out);

typedef struct {
    size_t size;
    double t_start, t_end;
    const double *initial;
    // The Jacobian's entries go column by column, and include the diagonal.
    const int *column_start, *row;
    ModelFunction *rates, *jacobian;
    // Marks the rows whose rate is the residual of a constraint. NULL if there are none.
    const bool *algebraic;
} CompiledModel;

#endif
