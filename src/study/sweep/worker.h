// One thread of a sweep.
#ifndef STUDY_SWEEP_WORKER_H
#define STUDY_SWEEP_WORKER_H

#include "study/sweep/batch.h"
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
} Casualties;

void casualties_add(Casualties *casualties, const char *word, uint64_t count);

typedef struct {
    const Sweep *sweep;
    Relay *relay;
    atomic_uint_fast64_t runs_done;

    // To be read once the thread has ended.
    Error error; // of the worker itself, not of a run
    Casualties casualties;
    Work work;
    const char *linear_solver; // the last that a run used, or NULL
    bool used_lanes;
} Worker;

// Takes chunks until none are left.
void worker_run(Worker *worker);

#endif
