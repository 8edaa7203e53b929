#include "solver/system/finished_step.h"

#include "base/compiler.h"

// By Horner's rule.
HOT_INLINE void evaluate(size_t n, const FinishedStep *step, double back, double *restrict y) {
    const double *term = finished_step_term(step, step->degree);
    for (size_t i = 0; i < n; i++)
        y[i] = term[i];
    for (int j = step->degree; j-- > 0;) {
        const double factor = (step->node[j] - back) * step->scale[j];
        term -= n;
        for (size_t i = 0; i < n; i++)
            y[i] = term[i] + factor * y[i];
    }
}

void finished_step_at(const FinishedStep *step, double back, double *y) {
    WITH_SIZE(step->size, evaluate(N, step, back, y));
}
