// Chooses times within a step, so that straight lines between the rows look like the curve.
//
// The step is subdivided until no column strays from its chord by more than a small part of the
// range that it has covered.
#ifndef STUDY_ROWS_CURVE_H
#define STUDY_ROWS_CURVE_H

#include "base/subdivision.h"
#include "study/run/run.h"

typedef struct {
    Run *run;
    double *y;
    LIST(Column) columns; // the states and helpers among the output
    double *low, *high;   // by column, so far
    double *noise;        // by column: how far it moves if the states are off by their tolerance
    double *rounding;     // by column: the most that it has been seen to jitter
    double *values[4];    // by column: at the start of a segment, at its end, and inside
    Subdivision step;
} CurveSampler;

void curve_create(CurveSampler *curve, Run *run);
void curve_start(CurveSampler *curve);
// Begins the stretch from `t` to the run's point.
void curve_enter(CurveSampler *curve, double t);
// The next time inside that stretch. False if there is none.
bool curve_next(CurveSampler *curve, double *t);

#endif
