// The extremes, integrals and means that summary columns show, taken on the interpolant.
//
// Each step is covered in pieces on which every subject is a polynomial to the tolerance: one piece
// for a state, and as many as a helper needs. No piece straddles a break in a helper.
#ifndef STUDY_RUN_SUMMARY_H
#define STUDY_RUN_SUMMARY_H

#include "model/evaluator.h"
#include "problem/setup.h"
#include "solver/trajectory.h"
#include "study/run/polynomial.h"

typedef struct {
    const Setup *setup;
    Evaluator *evaluator;
    Trajectory *trajectory;
    double *cells; // by subject, and then by SummaryKind
    bool has_begun;

    // A sample holds the subjects, and then the g of each break.
    size_t subjects, width;
    double *y, *samples, *trial;
    double *noise;                   // by place in a sample: how much it has lately jittered
    Polynomial *fits;                // by place in a sample, on the current piece
    bool *is_resting;                // by break: its g is mere noise on the current piece
    Nodes nodes[HIGHEST_DEGREE + 1]; // by degree

    double tolerance;
    double from, t;          // what has been covered
    double step_end, step;   // of the stretch that `t` lies in
    double length, shortest; // of a piece
    size_t tiny_pieces;      // in this step
    bool break_ahead;        // between these two times, which are next to each other
    double before_break, after_break;
} Summary;

Summary *summary_create(const Setup *setup, Evaluator *evaluator, Trajectory *trajectory);
// Begins a run.
void summary_start(Summary *summary);
// Brings the cells up to `t`, which is the trajectory's point or lies after the point before.
// Every point must be reached in turn. False if that takes more than `most` pieces: call it again.
bool summary_reach(Summary *summary, double t, size_t most);

#endif
