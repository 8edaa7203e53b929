// The methods and controls on offer.
#ifndef SOLVER_METHODS_H
#define SOLVER_METHODS_H

#include "solver/system/method.h"

extern const Method methods[METHOD_COUNT];
extern const Control *const controls[CONTROL_COUNT];
// As a config has them. Both end in NULL.
extern const char *const method_names[METHOD_COUNT + 1];
extern const char *const control_names[CONTROL_COUNT + 1];

static inline const char *method_name(const Method *method) {
    return method_names[method->id];
}

#endif
