// Many runs over a grid or a list of points, as one CSV. Each run's rows are the same, to the byte,
// however the runs are divided among threads and shards.
#ifndef STUDY_SWEEP_SWEEP_H
#define STUDY_SWEEP_SWEEP_H

#include "problem/axes.h"
#include "problem/compiled.h"
#include "solver/lanes/fixed_code.h"
#include "solver/lanes/scheduler.h"

typedef struct {
    Axes axes;
    const Problem *problem;
    const Compiled *compiled; // for the first run, and all whose arrays have the same sizes
    CompileOptions options;
    bool suits_adaptive_lanes, suits_fixed_lanes; // in some of the runs that were checked
    // NULL unless they are used.
    const AdaptiveLanes *adaptive_lanes;
    const FixedLanes *fixed_lanes;
} Sweep;

#endif
