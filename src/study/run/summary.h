// The extremes, integrals and means that summary columns show, taken on the interpolant.
//
// Each step is covered in pieces on which every subject is a polynomial to the tolerance: one piece
// for a state, and as many as a helper needs. No piece straddles a break in a helper.
#ifndef STUDY_RUN_SUMMARY_H
#define STUDY_RUN_SUMMARY_H

#include "study/run/break_search.h"

typedef struct {
    double *cells; // by subject, and then by SummaryKind
    bool has_begun;
    double from, t; // what has been covered

    Piece piece;
    BreakSearch breaks;
    bool break_ahead; // the last one found has not been passed yet

    double tolerance;
    double step_end, step;   // of the stretch that `t` lies in
    double length, shortest; // of a piece
    size_t tiny_pieces;      // in this step

    double pole_at; // the first pole met, or NaN
    size_t pole_of; // the subject that has it
} Summary;

Summary *summary_create(const Setup *setup, Evaluator *evaluator, Trajectory *trajectory);
// Warns of the first pole that the run has met, if any.
void summary_warn(const Summary *summary);
// Begins a run.
void summary_start(Summary *summary);
// Brings the cells up to `t`, which is the trajectory's point or lies after the point before.
// Every point must be reached in turn. False if that takes more than `most` pieces: call it again.
bool summary_reach(Summary *summary, double t, size_t most);

#endif
