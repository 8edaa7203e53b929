// Tells whether a subject that a piece could not follow has a pole there, and so no integral.
#ifndef STUDY_RUN_POLE_SEARCH_H
#define STUDY_RUN_POLE_SEARCH_H

#include "study/run/piece.h"

// The time of a pole of subject `i`, in the piece or next to it; or NaN. A singularity that can be
// integrated is no pole. `step` holds the times that can be sampled.
double pole_search(const Piece *piece, size_t i, Interval step);

#endif
