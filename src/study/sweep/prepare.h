// Everything that is settled or refused before a sweep's first run.
#ifndef STUDY_SWEEP_PREPARE_H
#define STUDY_SWEEP_PREPARE_H

#include "study/sweep/sweep.h"

// Reads and checks a sweep. `config` has the file alone; `points` may be NULL.
Sweep *sweep_prepare(Config *config, const Override *overrides, size_t count, const Source *points);
// Writes the code for lanes, where runs suit them. Without it, runs are made one at a time.
void sweep_use_lanes(Sweep *sweep, Isa isa);

#endif
