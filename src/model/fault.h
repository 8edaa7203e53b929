// Traces a NaN or an infinity back to the operation that made it.
#ifndef MODEL_FAULT_H
#define MODEL_FAULT_H

#include "model/model.h"

typedef struct {
    Place place;
    bool overflow;         // the operands were merely too large
    char description[160]; // "log(-1) is NaN"
    const Table *table;    // that was read outside its rows, or NULL
} Fault;

// Looks at the first of `roots` that is not finite at this point. False if all are.
bool fault_find(Arena *arena, const Model *model, const NodeId *roots, size_t count,
                const double *parameters, double t, const double *y, Fault *fault);

// The same, where `values` are those of the roots, but only for a table read outside its rows.
static inline bool fault_find_table(Arena *arena, const Model *model, const NodeId *roots,
                                    const double *values, size_t count, const double *parameters,
                                    double t, const double *y, Fault *fault) {
    for (size_t i = 0; model->equations->tables.count > 0 && i < count; i++)
        if (isnan(values[i]) && fault_find(arena, model, &roots[i], 1, parameters, t, y, fault) &&
            fault->table)
            return true;
    return false;
}

#endif
