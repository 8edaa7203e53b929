// How a long computation reports its progress and its result, and learns that it should stop.
#ifndef STUDY_RUN_MONITOR_H
#define STUDY_RUN_MONITOR_H

#include "base/error.h"
#include "solver/system/outcome.h"

#include <stdbool.h>

typedef struct {
    // Called many times a second with the fraction done. False stops the work.
    bool (*tick)(void *context, double done);
    void *context;
} Monitor;

// How a command's work ended.
typedef struct {
    bool stopped; // by the monitor, or because the output broke
    Error error;  // STATUS_OK, or what failed
    Work work;
    bool machine_code; // and not the interpreter
    bool is_sweep;
    uint64_t lane_runs;

    bool is_fit;
    double sum_of_squares;
    size_t iterations;

    // Of the check:
    bool is_checked;
    double run_error, check_seconds;
    Error warning; // if its message is not empty
} Result;

#endif
