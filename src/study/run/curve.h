// Chooses times within a step, so that straight lines between the rows look like the curve.
//
// The step is covered in pieces, whose length is controlled like a step size: inside each, no
// column may stray from its chord by more than a small part of the range that it has covered.
#ifndef STUDY_RUN_CURVE_H
#define STUDY_RUN_CURVE_H

#include "model/evaluator.h"
#include "problem/setup.h"
#include "solver/trajectory.h"

typedef struct {
    const Setup *setup;
    Evaluator *evaluator;
    Trajectory *trajectory;
    double *y;
    LIST(Column) columns; // the states and helpers among the output
    double *low, *high;   // by column, so far
    double *noise;        // by column: what the tolerance makes of it, in this step
    double *rounding;     // by column: the most that it has been seen to jitter
    double *values[4];    // by column: at the start of a piece, at its end, and inside

    double t, end;           // what is left of the step
    double length, shortest; // of a piece
} CurveSampler;

void curve_create(CurveSampler *curve, const Setup *setup, Evaluator *evaluator,
                  Trajectory *trajectory);
// Begins a run.
void curve_start(CurveSampler *curve);
// Begins the stretch from `t` to the trajectory's point.
void curve_enter(CurveSampler *curve, double t);
// The next time inside that stretch. False if there is none.
bool curve_next(CurveSampler *curve, double *t);

#endif
