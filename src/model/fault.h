// Traces a NaN or an infinity back to the operation that made it.
#ifndef MODEL_FAULT_H
#define MODEL_FAULT_H

#include "model/model.h"

typedef struct {
    Place place;
    bool overflow;         // the operands were merely too large
    char description[128]; // "log(-1) is NaN"
} Fault;

// Looks at the first of `roots` that is not finite at this point. False if all are.
bool fault_find(Arena *arena, const Model *model, const NodeId *roots, size_t count,
                const double *parameters, double t, const double *y, Fault *fault);

#endif
