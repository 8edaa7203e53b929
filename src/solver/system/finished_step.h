// A step that has been taken, as a value: its times, and the polynomial that the solution follows
// between them. Reading it evaluates no equation, and does not depend on the method.
#ifndef SOLVER_SYSTEM_FINISHED_STEP_H
#define SOLVER_SYSTEM_FINISHED_STEP_H

#include <stddef.h>

enum { MAX_STEP_DEGREE = 7 };

// The polynomial is in Newton's form, which serves every scheme. At `back` before the step's end,
//
//     y = term_0 + w_1 term_1 + w_2 term_2 + ...,   w_j = w_{j-1} (node_{j-1} - back) scale_{j-1}
typedef struct {
    double t_end, length; // the length is positive, whichever way time runs
    size_t size;
    int degree;
    double node[MAX_STEP_DEGREE], scale[MAX_STEP_DEGREE];
    double *terms; // `size` numbers each
} FinishedStep;

static inline double *finished_step_term(const FinishedStep *step, int j) {
    return step->terms + (size_t)j * step->size;
}

// Makes w_{j+1} = w_j (s - root), where s runs from 0 at the step's start to 1 at its end.
static inline void finished_step_set_root(FinishedStep *step, int j, double root) {
    step->node[j] = (1 - root) * step->length;
    step->scale[j] = 1 / step->length;
}

void finished_step_at(const FinishedStep *step, double back, double *y);

#endif
