// One run wired up: the numbers, an evaluator for the model, the solver, and the rows. It serves
// any number of runs of one compiled problem, on one thread.
#ifndef STUDY_RUN_RUNNER_H
#define STUDY_RUN_RUNNER_H

#include "study/run/monitor.h"
#include "study/run/rows.h"

typedef struct {
    Setup setup;
    Evaluator evaluator;
    Trajectory trajectory;
    Rows rows;
    TightSettings tight;    // that verify.c tries; made on first use
    Check *check;           // made on first use
    size_t below_atol;      // the state whose given atol caused a failure, or SIZE_MAX
    size_t points_per_tick; // about a millisecond's worth
    size_t since_tick;
} Runner;

Runner *runner_create(Arena *arena, const Compiled *compiled, RowChoice default_rows);
// Reads, compiles and resolves a config for a single run, with its warnings.
Runner *runner_for_config(const Config *config);

// Puts the trajectory at the start of the setup's run, under `settings`, which must outlive the
// run.
void runner_start_with(Runner *runner, const Settings *settings);
static inline void runner_start(Runner *runner) {
    runner_start_with(runner, &runner->setup.settings);
}

bool runner_next_with_tables(Runner *runner);
// As trajectory_next, but the run also fails where a condition reads a table outside its rows.
static inline bool runner_next(Runner *runner) {
    return runner->evaluator.model->equations->tables.count > 0
               ? runner_next_with_tables(runner)
               : trajectory_next(&runner->trajectory);
}

// Integrates and writes the rows, without a header. False if it was stopped before it could end.
bool runner_run(Runner *runner, Stream *out, const Text *prefix, Monitor monitor);
// The same in two parts, for a run that leaves its attempts to a lane, and goes on after each.
typedef enum { RUN_ENDED, RUN_STOPPED, RUN_AWAITS } RunStage;
void runner_begin(Runner *runner, Stream *out, const Text *prefix);
RunStage runner_proceed(Runner *runner, Monitor monitor);

// Made on first use.
Check *runner_check(Runner *runner);

// How far the trajectory has come, from 0 to 1.
double runner_progress(const Runner *runner);

static inline bool runner_uses_machine_code(const Runner *runner) {
    return runner->evaluator.model->rhs.machine_code && !runner->setup.interpreted;
}

#endif
