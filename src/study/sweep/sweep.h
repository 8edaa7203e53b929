// Many runs over a grid or a list of points, as one CSV. The bytes depend on neither the number
// of threads nor the shard.
#ifndef STUDY_SWEEP_SWEEP_H
#define STUDY_SWEEP_SWEEP_H

#include "problem/axes.h"
#include "problem/compiled.h"

typedef struct {
    Axes axes;
    const Problem *problem;
    const Compiled *compiled; // for the first run, and all of its shape
    CompileOptions options;
    bool uses_lanes; // some of the runs that were checked suit them
} Sweep;

#endif
