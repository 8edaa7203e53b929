// Makes those fixed-step runs of a chunk that lanes can take. One that fails there is left to be
// made again by itself.
#ifndef STUDY_SWEEP_FIXED_BATCH_H
#define STUDY_SWEEP_FIXED_BATCH_H

#include "io/output_queue.h"
#include "solver/lanes/lockstep.h"
#include "study/sweep/early_rows.h"
#include "study/sweep/slot.h"

typedef struct {
    bool is_waiting, is_done;
    Settings settings;
    double *constants;
    double *y; // at the start, and once done at the end
    Work work;
} FixedRun;

typedef struct {
    RunSlot slot;
    Lockstep lockstep;
    Draft draft;
    FixedRun runs[MAX_CHUNK_RUNS];
} FixedBatch;

// Lockstep rounds differently from a single run. So this depends on the run's own setup alone, and
// a run gives the same digits in any sweep.
bool fixed_batch_takes(const Setup *setup);

FixedBatch *fixed_batch_create(Arena *arena, const Sweep *sweep);
// Returns whether it made any.
bool fixed_batch_run(FixedBatch *batch, const Chunk *chunk, EarlyRows *early);

#endif
