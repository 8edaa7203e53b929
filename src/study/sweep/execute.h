// Runs a sweep on a pool of threads, and adds up what they did.
#ifndef STUDY_SWEEP_EXECUTE_H
#define STUDY_SWEEP_EXECUTE_H

#include "io/stream.h"
#include "study/run/monitor.h"
#include "study/sweep/sweep.h"

typedef struct {
    size_t threads;
    uint64_t shard, shards; // run only part `shard` of `shards`, counted from 1
    bool header;
    bool wants_verdict; // whether to check the accuracy of the runs
} SweepOptions;

// Where runs fail, the result's error sums them up and explains the first.
Result sweep_write_csv(const Sweep *sweep, SweepOptions options, Stream *out, Monitor monitor);

#endif
