// A step that has been taken, as a value: its length, and the polynomial that the solution follows
// over it. Reading it evaluates no equation, and does not depend on the method.
#ifndef SOLVER_SYSTEM_FINISHED_STEP_H
#define SOLVER_SYSTEM_FINISHED_STEP_H

#include <stddef.h>

enum { MAX_STEP_DEGREE = 7 };

// The polynomial is in Newton's form, which serves every scheme. At `back` before the step's end,
//
//     y = term_0 + w_1 term_1 + w_2 term_2 + ...,   w_j = w_{j-1} (node_{j-1} - back) scale_{j-1}
typedef struct {
    double length; // positive, whichever way time runs
    size_t size;
    int degree;
    double node[MAX_STEP_DEGREE], scale[MAX_STEP_DEGREE];
    double *terms; // `size` numbers each
} FinishedStep;

static inline double *finished_step_term(const FinishedStep *step, int j) {
    return step->terms + (size_t)j * step->size;
}

void finished_step_at(const FinishedStep *step, double back, double *y);

#endif
