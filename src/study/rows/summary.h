// The extremes, integrals and means that summary columns show, taken on the interpolant.
//
// Each step is covered in segments on which every subject is a polynomial to the tolerance: one
// segment for a state, and as many as a helper needs. The solver finds a helper's jumps and kinks,
// and gives a point at each, so no segment straddles one.
#ifndef STUDY_ROWS_SUMMARY_H
#define STUDY_ROWS_SUMMARY_H

#include "base/subdivision.h"
#include "study/rows/segment.h"

typedef struct {
    double *cells; // by subject, and then by SummaryKind
    bool has_begun;
    double from;
    Subdivision covered; // up to its `at`

    Segment segment;
    bool is_at_switch; // so the last sample may still be from before a helper's jump

    double tolerance;
    double step_end, step; // of the stretch that is being covered
    size_t tiny_segments;  // in this step

    double pole_at; // the first pole met, or NaN
    size_t pole_of; // the subject that has it
} Summary;

Summary *summary_create(Run *run);
// Warns of the first pole that the run has met, if any.
void summary_warn(const Summary *summary);
void summary_start(Summary *summary);
// Brings the cells up to `t`, which is the trajectory's point or lies after the point before.
// Every point must be reached in turn. False if the monitor has stopped the run.
bool summary_reach(Summary *summary, double t);

#endif
