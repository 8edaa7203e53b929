// All that one thread needs to make runs of a compiled problem: the numbers, the run, its rows and
// its check.
#ifndef STUDY_RUNNER_RUNNER_H
#define STUDY_RUNNER_RUNNER_H

#include "study/rows/rows.h"

typedef struct {
    Setup setup;
    Run run;
    Rows rows;
    TightSettings tight; // that verify.c tries; made on first use
    Check *check;        // made on first use
} Runner;

Runner *runner_create(Arena *arena, const Compiled *compiled, RowChoice default_rows);
// Reads, compiles and resolves a config for a single run, with its warnings.
Runner *runner_for_config(const Config *config);

static inline void runner_start(Runner *runner) {
    run_start(&runner->run, &runner->setup.settings);
}

// Starts a run that writes its rows, without a header.
void runner_begin(Runner *runner, Stream *out, const Text *prefix);
// Drives that run. RUN_STOPPED also stands for an output that has broken.
RunStage runner_proceed(Runner *runner, Monitor monitor);

// Made on first use.
Check *runner_check(Runner *runner);

static inline bool runner_uses_machine_code(const Runner *runner) {
    return runner->run.evaluator.model->rhs.machine_code && !runner->setup.interpreted;
}

#endif
