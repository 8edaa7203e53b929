// Makes those adaptive runs of a chunk that lanes can take. One that fails, or has too many rows to
// hold, is left to be made again by itself.
#ifndef STUDY_SWEEP_ADAPTIVE_BATCH_H
#define STUDY_SWEEP_ADAPTIVE_BATCH_H

#include "io/output_queue.h"
#include "study/sweep/early_rows.h"
#include "study/sweep/slot.h"

typedef struct {
    Scheduler scheduler;
    struct {
        RunSlot slot;
        Draft draft;
    } open_runs[MOST_OPEN_RUNS];

    const Chunk *chunk;
    EarlyRows *early;
    size_t next;        // of the chunk's runs
    bool has_long_runs; // one had too many rows, so the rest of the chunk skips the lanes
} AdaptiveBatch;

bool adaptive_batch_takes(const Setup *setup);

AdaptiveBatch *adaptive_batch_create(Arena *arena, const Sweep *sweep);
void adaptive_batch_run(AdaptiveBatch *batch, const Chunk *chunk, EarlyRows *early);

#endif
