// One thread of a sweep.
#ifndef STUDY_SWEEP_WORKER_H
#define STUDY_SWEEP_WORKER_H

#include "io/output_queue.h"
#include "solver/system/outcome.h"
#include "study/sweep/doubts.h"
#include "study/sweep/failures.h"
#include "study/sweep/sweep.h"

typedef struct {
    const Sweep *sweep;
    OutputQueue *queue;
    bool wants_verdict;
    atomic_uint_fast64_t runs_done;

    // To be read once the thread has ended.
    Error error; // of the worker itself, not of a run
    Failures failures;
    Doubts doubts;
    Work work;
    bool used_machine_code;
    bool used_lockstep;
    uint64_t lane_runs;
} Worker;

// A thread's job, given its Worker: takes chunks until none are left.
void worker_run(void *context);

#endif
