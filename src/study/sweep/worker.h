// One thread of a sweep.
#ifndef STUDY_SWEEP_WORKER_H
#define STUDY_SWEEP_WORKER_H

#include "solver/outcome.h"
#include "study/sweep/doubts.h"
#include "study/sweep/output_queue.h"
#include "study/sweep/sweep.h"

enum { MAX_CAUSES = 16 };

// The runs that failed.
typedef struct {
    struct {
        const char *word;
        uint64_t count;
    } causes[MAX_CAUSES];
    uint64_t count, first_run;
    Error first;
} FailureTally;

void tally_add(FailureTally *failures, const char *word, uint64_t count);

typedef struct {
    const Sweep *sweep;
    OutputQueue *queue;
    bool wants_verdict;
    atomic_uint_fast64_t runs_done;

    // To be read once the thread has ended.
    Error error; // of the worker itself, not of a run
    FailureTally failures;
    Doubts doubts;
    Work work;
    bool used_machine_code;
    bool used_lockstep;
    uint64_t lane_runs;
} Worker;

// Takes chunks until none are left.
void worker_run(Worker *worker);

#endif
