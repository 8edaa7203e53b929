#include "study/runner/runner.h"

#include "problem/resolve.h"
#include "problem/solver_settings.h"
#include "study/check/atol_fault.h"
#include "study/run/diagnosis.h"

Runner *runner_create(Arena *arena, const Compiled *compiled, RowChoice default_rows) {
    Runner *runner = NEW(arena, Runner, 1);
    setup_create(arena, &runner->setup, compiled, default_rows);
    run_create(&runner->run, &runner->setup);
    rows_create(&runner->rows, &runner->run);
    return runner;
}

Runner *runner_for_config(const Config *config) {
    Arena *arena = config->inputs->arena;
    const Problem *problem = problem_read(config);
    problem_check_parameters(problem);
    const MethodChoice choice = choose_method(arena, config);
    Runner *runner = runner_create(
        arena, compile(arena, problem, config, options_for_method(config, choice)), ROWS_CURVE);
    setup_parameters(&runner->setup, config);
    setup_resolve(&runner->setup);
    setup_warn(&runner->setup);
    return runner;
}

Check *runner_check(Runner *runner) {
    if (!runner->check)
        runner->check = check_create(&runner->setup, &runner->run);
    return runner->check;
}

// The word for the cause of the failure.
static const char *diagnose(Runner *runner) {
    const Setup *setup = &runner->setup;
    if (run_failure(&runner->run)->cause == FAILURE_UNDERFLOW &&
        setup->settings.control->has_tolerances &&
        setup->config->groups[KEY_ATOL].members.count > 0)
        runner->run.below_atol = atol_fault_find(runner_check(runner));
    return failure_word(&runner->run);
}

void runner_begin(Runner *runner, Stream *out, const Text *prefix) {
    Rows *rows = &runner->rows;
    runner_start(runner);
    rows->check =
        compiled_has_column(runner->setup.compiled, COLUMN_RUN_ERROR) ? runner_check(runner) : NULL;
    if (rows->check)
        check_start(rows->check, &runner->setup.settings, INFINITY);
    rows_begin(rows, out, prefix);
}

RunStage runner_proceed(Runner *runner, Monitor monitor) {
    Rows *rows = &runner->rows;
    const RunStage stage = run_drive(&runner->run, (Reader){rows_read, rows}, monitor);
    if (stage == RUN_WAITING)
        return RUN_WAITING;
    if (stage == RUN_ENDED)
        rows_finish(rows);
    if (run_failure(&runner->run)->cause && stage != RUN_STOPPED) {
        rows_fail(rows, diagnose(runner));
        return RUN_FAILED;
    }
    return stage == RUN_ENDED ? RUN_ENDED : RUN_STOPPED;
}
