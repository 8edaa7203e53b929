// The methods on offer, one record each.
#ifndef SOLVER_METHOD_H
#define SOLVER_METHOD_H

#include <stdbool.h>

typedef enum { CONTROL_FIXED, CONTROL_HALVE_DOUBLE, CONTROL_SMOOTH, CONTROL_ANY } Control;

typedef enum {
    METHOD_BE,
    METHOD_BE_FILTER,
    METHOD_BDF2,
    METHOD_BDF,
    METHOD_RKF45,
    METHOD_LEAPFROG,
    METHOD_RODAS5P,
    METHOD_DOP853,
    METHOD_AUTO,
    METHOD_COUNT
} MethodId;

typedef struct {
    const char *summary;
    const struct Scheme *scheme;
    Control control; // the one it must have, or CONTROL_ANY
    int order;       // of the formula that is solved, before any filter; the highest if it varies
    bool varies_order;
    bool filters;          // with the paper's filter
    bool solves;           // needs the Jacobian and a linear solver
    bool takes_long_steps; // too long for straight lines between them to look like the curve
    double default_nu;     // for a filter of its own, whose nu is always a number; otherwise 0
} Method;

extern const Method methods[METHOD_COUNT];
// Both end in NULL.
extern const char *const method_names[METHOD_COUNT + 1];
extern const char *const control_names[CONTROL_ANY + 1];

static inline const char *method_name(const Method *method) {
    return method_names[method - methods];
}

// be, be-filter and bdf2: the two-step methods that the paper compares.
static inline bool method_is_two_step(const Method *method) {
    return method->control == CONTROL_ANY;
}

// Whether linear_solver = "auto" goes by counted work. The paper's methods keep to GSL and KLU.
static inline bool method_counts_work(const Method *method) {
    return method->solves && method->control == CONTROL_SMOOTH;
}

#endif
