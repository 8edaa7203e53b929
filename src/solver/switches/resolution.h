// Judges whether the samples of a segment show all that the switches do on it. If not, a pair of
// roots could hide between two of them.
#ifndef SOLVER_SWITCHES_RESOLUTION_H
#define SOLVER_SWITCHES_RESOLUTION_H

#include "solver/switches/switches.h"

// Where a segment is sampled. Uneven and incommensurate, so that no symmetry or period hides behind
// them.
static const double sample_at[SCAN_SAMPLES] = {0, 0.3183098861837907, 0.7071067811865476, 1};

typedef struct {
    bool by_bounds;  // interval bounds on some g allow a root that the samples do not show
    bool by_samples; // the samples of some g bend too much for how near its root they are
} SegmentDoubts;

// Judges the switches that depend on the state, or else those of time alone. g[j] has their values
// at x[j], followed by `margins` margins of sliding. The enclosure must have noted those samples.
SegmentDoubts resolution_doubts(Switches *switches, bool on_state, size_t margins,
                                const double x[SCAN_SAMPLES], double *const g[SCAN_SAMPLES]);

#endif
