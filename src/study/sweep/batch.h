// Gathers the runs of a chunk that vector lanes can take, and integrates them together.
#ifndef STUDY_SWEEP_BATCH_H
#define STUDY_SWEEP_BATCH_H

#include "model/lane_evaluator.h"
#include "problem/setup.h"
#include "study/sweep/output_queue.h"

enum { MAX_CHUNK_RUNS = 8 * LANES };

typedef struct {
    enum { RUN_ORDINARY, RUN_WAITING, RUN_DONE } stage;
    Settings settings;
    double *parameters;
    double y[SMALL_SIZE]; // at the start, and once done at the end
    Work work;
} BatchRun;

typedef struct {
    LaneEvaluator evaluator;
    Lanes lanes;
    BatchRun runs[MAX_CHUNK_RUNS];
} Batch;

// Whether lanes can take the run that the setup holds. Nothing but that run decides it.
bool batch_takes(const Setup *setup);

Batch *batch_create(Arena *arena, const Model *model);
// Enters a run that it takes, or with NULL one that it does not.
void batch_enter(Batch *batch, size_t index, const Setup *setup);
// Leaves each of the first `count` runs done, or ordinary.
void batch_integrate(Batch *batch, size_t count, OutputQueue *queue);

#endif
