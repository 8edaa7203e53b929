// Tells whether a subject that a segment could not follow has a pole there, and so no integral.
#ifndef STUDY_ROWS_POLE_SEARCH_H
#define STUDY_ROWS_POLE_SEARCH_H

#include "study/rows/segment.h"

// The time of a pole of subject `i`, in the segment or next to it; or NaN. A singularity that can
// be integrated is no pole. `step` holds the times that can be sampled.
double pole_search(const Segment *segment, size_t i, Interval step);

#endif
