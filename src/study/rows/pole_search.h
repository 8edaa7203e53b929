// Where no polynomial fits a summary's subject, tells a pole such as 1/t, which has no integral,
// from a singularity such as 1/sqrt(t), which has one.
#ifndef STUDY_ROWS_POLE_SEARCH_H
#define STUDY_ROWS_POLE_SEARCH_H

#include "study/rows/segment.h"

// The time of a pole of subject `i` in or next to the segment; or NaN. It samples only in `step`.
double pole_search(const Segment *segment, size_t i, Interval step);

#endif
