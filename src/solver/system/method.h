// What the rest of the program knows of a method, and of a way to choose its steps. The records
// themselves are in solver/methods.c.
#ifndef SOLVER_SYSTEM_METHOD_H
#define SOLVER_SYSTEM_METHOD_H

#include "solver/system/outcome.h"

struct Stepper;

typedef enum { CONTROL_FIXED, CONTROL_HALVE_DOUBLE, CONTROL_ADAPTIVE, CONTROL_COUNT } ControlId;

typedef struct {
    ControlId id;
    bool varies_step;    // otherwise the steps keep to a grid, and are never rejected
    bool has_tolerances; // rtol and atol, and with them the guards
    // Chooses the first step after a start or a jump. The system holds f there. May be NULL.
    void (*restart)(struct Stepper *stepper);
    // Makes attempts until one is accepted.
    Outcome (*step)(struct Stepper *stepper);
} Control;

typedef struct {
    MethodId id;
    const char *summary;
    const struct Scheme *scheme;
    const Control *control; // the one that it must have, or NULL
    int order; // of the formula that is solved, before any filter; the highest if it varies
    bool varies_order;
    bool filters;          // with the paper's filter
    bool solves;           // needs the Jacobian and a linear solver
    bool takes_long_steps; // too long for straight lines between them to look like the curve
    double default_nu;     // for a filter of its own, whose nu is always a number; otherwise 0
} Method;

// be, be-filter and bdf2: the two-step methods that the paper compares.
static inline bool method_is_two_step(const Method *method) {
    return !method->control;
}

static inline bool method_needs_tolerances(const Method *method) {
    return method->control && method->control->has_tolerances;
}

// Whether linear_solver = "auto" goes by counted work. The paper's methods keep to GSL and KLU.
static inline bool method_counts_work(const Method *method) {
    return method->solves && method_needs_tolerances(method);
}

#endif
