// A model as compiled C, for the peers. model_to_c writes its source.
#ifndef BENCH_COMPILED_MODEL_H
#define BENCH_COMPILED_MODEL_H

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
} CompiledModel;

#endif
