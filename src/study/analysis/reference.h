// A tight run that follows another, to judge its error. A second, slightly looser run shows how
// far the first can be trusted.
#ifndef STUDY_ANALYSIS_REFERENCE_H
#define STUDY_ANALYSIS_REFERENCE_H

#include "study/runner/runner.h"

typedef struct {
    Runner *runs[2]; // the tight one first
    double *y[2];
    double doubt; // the largest difference between the two since the last rewind
} ReferenceRun;

// Chooses rkf45, or bdf if the problem is too stiff for it or has algebraic equations. False if the
// monitor stopped it, or, with the reason in `error`, if the problem cannot be integrated.
bool reference_create(ReferenceRun *reference, const Setup *setup, Monitor monitor, Error *error);
void reference_rewind(ReferenceRun *reference);
// The state at `t`, which must not go back. NULL if an event has stopped the reference by then.
const double *reference_at(ReferenceRun *reference, double t);

static inline const char *reference_method(const ReferenceRun *reference) {
    return method_name(reference->runs[0]->setup.settings.method);
}

#endif
