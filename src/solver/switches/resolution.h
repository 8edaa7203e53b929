// Judges whether the samples of a segment show all that the switches do on it. If not, a pair of
// roots could hide between two of them.
#ifndef SOLVER_SWITCHES_RESOLUTION_H
#define SOLVER_SWITCHES_RESOLUTION_H

#include "solver/switches/switches.h"

// Where a segment is sampled. Uneven and incommensurate, so that no symmetry or period hides behind
// them.
static const double sample_at[SCAN_SAMPLES] = {0, 0.3183098861837907, 0.7071067811865476, 1};

typedef struct {
    bool by_bounds;  // they leave room for a change that the samples do not show
    bool by_samples; // they bend too much, so near a root
} SegmentDoubts;

// For the switches on the state, or for the others. `g` has their values at each `x`, followed by
// so many margins, and their enclosure has noted those samples.
SegmentDoubts resolution_doubts(Switches *switches, bool on_state, size_t margins,
                                const double x[SCAN_SAMPLES], double *const g[SCAN_SAMPLES]);

#endif
