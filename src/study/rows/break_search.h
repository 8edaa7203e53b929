// Finds where a helper that is summarised has a jump or a kink, so that no segment straddles one.
#ifndef STUDY_ROWS_BREAK_SEARCH_H
#define STUDY_ROWS_BREAK_SEARCH_H

#include "study/rows/segment.h"

typedef struct {
    Segment *segment;
    bool *is_resting;     // by break: its g is mere noise on the segment
    double before, after; // the last one found lies between these, which are next to each other
} BreakSearch;

void break_search_create(BreakSearch *search, Segment *segment);
// Whether the segment holds a break; if so, locates one. `step` is the length of the segment's
// step.
bool break_search_find(BreakSearch *search, double step);
// Raises the segment's noise if the break just found looks like mere rounding.
void break_search_suspect_rounding(const BreakSearch *search);

// The error that the fit of a break's g may have and still show whether it is crossed. `i` is its
// place in a sample.
double break_allowance(const Segment *segment, size_t i, Spread g);

#endif
