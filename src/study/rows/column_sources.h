// The arrays from which the numeric columns of one row take their values.
#ifndef STUDY_ROWS_COLUMN_SOURCES_H
#define STUDY_ROWS_COLUMN_SOURCES_H

#include "model/evaluator.h"
#include "problem/columns.h"

typedef struct {
    const double *of[COLUMN_SUMMARY + 1]; // by kind
} ColumnSources;

// The caller adds the summaries' cells, if it has any.
static inline ColumnSources column_sources(const Evaluator *evaluator, const double *t,
                                           const double *y, const double *probes) {
    return (ColumnSources){{[COLUMN_TIME] = t,
                            [COLUMN_STATE] = y,
                            [COLUMN_PARAMETER] = evaluator_parameters(evaluator),
                            [COLUMN_PROBE] = probes,
                            [COLUMN_ERROR] = y}};
}

static inline double column_value(const ColumnSources *sources, const Column *column) {
    const double value = sources->of[column->kind][column->index];
    return column->kind == COLUMN_ERROR ? value - sources->of[COLUMN_PROBE][column->probe] : value;
}

#endif
