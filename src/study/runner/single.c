#include "study/runner/single.h"

#include "base/stopwatch.h"
#include "io/csv_writer.h"
#include "study/check/warning.h"
#include "study/run/diagnosis.h"
#include "study/runner/verify.h"

static void write_csv(Runner *runner, Stream *out, bool header, Monitor monitor, Result *result) {
    if (header) {
        rows_write_names(runner->setup.compiled, out);
        csv_end_row(out);
    }
    runner_begin(runner, out, NULL);
    result->stopped = runner_proceed(runner, monitor) == RUN_STOPPED;
    if (runner->rows.summary)
        summary_warn(runner->rows.summary);
    result->work = *run_work(&runner->run);
    if (verify_failure_is_spurious(runner))
        failure_explain_spurious(&runner->run, &result->error);
    else if (run_failure(&runner->run)->cause)
        failure_explain(&runner->run, &result->error);
}

Result single_run(Runner *runner, Stream *out, bool header, bool wants_verdict, Monitor monitor) {
    const Setup *setup = &runner->setup;
    Result result = {.machine_code = runner_uses_machine_code(runner)};
    Verdict verdict = NO_VERDICT;
    double started = seconds_now();
    const AccuracyOutcome outcome = setup->accuracy > 0
                                        ? verify_accuracy(runner, monitor, &verdict, &result.error)
                                        : ACCURACY_MET;
    result.check_seconds = seconds_now() - started;
    result.stopped = outcome == ACCURACY_STOPPED;
    if (outcome == ACCURACY_MET)
        write_csv(runner, out, header, monitor, &result);

    const bool is_demanded = verify_is_demanded(setup);
    if (!result.stopped && !result.error.status && setup->accuracy == 0 && wants_verdict &&
        (is_demanded || (verify_is_allowed(setup) && verify_is_affordable(runner)))) {
        stream_flush(out); // the rows need not wait for it
        started = seconds_now();
        result.stopped =
            !verify_run(runner, is_demanded ? INFINITY : CHECK_BUDGET, monitor, &verdict);
        result.check_seconds = seconds_now() - started;
    }
    result.is_checked = !isnan(verdict.error);
    result.run_error = verdict.error;
    if (verdict.doubt && !result.error.status)
        verdict_explain(&verdict, setup, &result.warning);
    return result;
}
