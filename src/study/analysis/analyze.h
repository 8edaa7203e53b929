// The tables of `befint analyze`.
#ifndef STUDY_ANALYSIS_ANALYZE_H
#define STUDY_ANALYSIS_ANALYZE_H

#include "base/arena.h"
#include "base/grid.h"
#include "io/stream.h"
#include "solver/schemes/filter.h"
#include "solver/system/method.h"
#include "study/analysis/two_step.h"

typedef struct {
    TwoStep method;
    double nu; // NaN for bdf2, which has none
} Analysis;

// Refuses a method that is not one of the paper's three, or that this nu leaves undefined.
Analysis analysis_of(Arena *arena, const Method *method, Filter filter, double tau);

void analysis_write_method(const Analysis *analysis, Stream *out, bool header);
void analysis_write_region(const Analysis *analysis, Stream *out, bool header);
void analysis_write_wave(const Analysis *analysis, const Series *omega_k, Stream *out, bool header);

#endif
