#include "study/runner/verify.h"

#include "study/check/warning.h"

// The check has an error of its own, so the one that it finds must be this far inside `accuracy`.
#define CONFIRMED_FRACTION 0.8
// Errors are roughly proportional to rtol. So each try scales rtol to aim at AIM times `accuracy`,
// by a factor between the other two.
#define AIM 0.2
#define LEAST_TIGHTENING 0.1
#define MOST_TIGHTENING 1e-3
// The check must be tighter still.
#define TIGHTEST_TRIED (10 * TIGHTEST_RTOL)
// For probe_for_chaos: how much tighter its runs are, and how many times as far they go.
#define PROBE_TIGHTENING 1e-4
#define PROBE_REACH 4
#define PROBE_BUDGET (CHECK_BUDGET / 4)
// A budget that lasts for fewer steps than this would tell nothing.
#define LEAST_STEPS_AFFORDED 100

bool verify_is_demanded(const Setup *setup) {
    return setup->verify == VERIFY_ALWAYS ||
           (setup->verify == VERIFY_AUTO && compiled_has_column(setup->compiled, COLUMN_RUN_ERROR));
}

bool verify_is_allowed(const Setup *setup) {
    return setup->verify == VERIFY_AUTO && setup->settings.control->has_tolerances &&
           setup->compiled->check_method;
}

bool verify_is_affordable(const Runner *runner) {
    const double steps = (double)run_work(&runner->run)->steps;
    return trajectory_operations(&runner->run.trajectory) * LEAST_STEPS_AFFORDED <=
           CHECK_BUDGET * larger(steps, 1);
}

// Where the tighter run has failed, it remains to be seen whether the first fails too.
static bool follow_with_check(void *context) {
    Check *check = context;
    return check_follow(check) &&
           (check->stage == CHECK_FOLLOWS ||
            (check->stage == CHECK_FAILED && trajectory_operations(&check->first->trajectory) <
                                                 larger(check->budget, CHECK_BUDGET)));
}

// Integrates with no rows, but with the check following, as long as `budget` operations last. False
// if the monitor stopped it.
static bool run_checked(Runner *runner, const Settings *settings, double budget, Monitor monitor) {
    Check *check = runner_check(runner);
    run_start(&runner->run, settings);
    check_start(check, settings, budget);
    const RunStage stage = run_drive(&runner->run, (Reader){follow_with_check, check}, monitor);
    if (stage == RUN_ENDED || stage == RUN_PAUSED)
        check_finish(check);
    return !runner->run.is_stopped;
}

static bool judge(Runner *runner, const Settings *settings, double budget, Monitor monitor,
                  Verdict *verdict) {
    const bool goes_on = run_checked(runner, settings, budget, monitor);
    if (goes_on && !run_failure(&runner->run)->cause)
        *verdict = verdict_of(runner->check);
    else
        *verdict = (Verdict){.error = NAN, .operations = check_work(runner->check)};
    return goes_on;
}

// They last until the next call.
static Settings *tightened(Runner *runner, const Settings *given, double factor) {
    if (!runner->tight.atol)
        tight_settings_create(runner->setup.arena, &runner->tight, given->code->system.size);
    tighten(&runner->tight, given, factor);
    return &runner->tight.settings;
}

// In a chaotic system errors grow in bursts. A loose run is wholly wrong after one or two, which is
// too few to tell from drift. A much tighter pair of runs has room for more.
static bool probe_for_chaos(Runner *runner, Monitor monitor, Verdict *verdict) {
    const Settings *given = &runner->setup.settings;
    Settings *probe =
        tightened(runner, given, clamp(TIGHTEST_TRIED / given->rtol, PROBE_TIGHTENING, 1));
    // The system is in question, not the method, so the fastest one serves.
    use_check_method(probe, &runner->setup);
    if (PROBE_REACH * verdict->trusted_for < settings_span(given))
        probe->t_end = given->t_start + direction_of(given) * PROBE_REACH * verdict->trusted_for;
    const bool goes_on = run_checked(runner, probe, PROBE_BUDGET, monitor);
    if (grows_exponentially_after(runner->check, verdict->trusted_for))
        verdict->doubt = DOUBT_CHAOS;
    verdict->operations += check_work(runner->check);
    return goes_on;
}

bool verify_run(Runner *runner, double budget, Monitor monitor, Verdict *verdict) {
    return judge(runner, &runner->setup.settings, budget, monitor, verdict) &&
           (verdict->doubt != DOUBT_DRIFT || probe_for_chaos(runner, monitor, verdict));
}

bool verify_failure_is_spurious(Runner *runner) {
    const Failure *failure = run_failure(&runner->run);
    if (!verify_is_allowed(&runner->setup) || runner->setup.accuracy > 0 ||
        runner->run.below_atol != SIZE_MAX || failure->cause != FAILURE_UNDERFLOW ||
        failure->rejection == REJECT_NOT_FINITE || !verify_is_affordable(runner))
        return false;
    return check_gets_past_failure(runner_check(runner), CHECK_BUDGET);
}

static bool merely_costs_too_much(Cause failure) {
    return failure == FAILURE_MAX_STEPS || failure == FAILURE_MIN_STEP ||
           failure == FAILURE_TOLERANCE;
}

AccuracyOutcome verify_accuracy(Runner *runner, Monitor monitor, Verdict *verdict, Error *miss) {
    Setup *setup = &runner->setup;
    Settings given = setup->settings;
    given.rtol = given.rtol > 0 ? given.rtol : keys[KEY_RTOL].fallback;
    const double least_factor = smaller(TIGHTEST_TRIED / given.rtol, 1);
    double factor = clamp(AIM * setup->accuracy / given.rtol, least_factor, 1), judged_rtol = NAN;
    for (bool is_first = true;; is_first = false) {
        const Settings *tried = tightened(runner, &given, factor);
        Verdict latest;
        if (!judge(runner, tried, INFINITY, monitor, &latest))
            return ACCURACY_STOPPED;
        const Cause failure = run_failure(&runner->run)->cause;
        if (!is_first && merely_costs_too_much(failure))
            break;
        *verdict = latest;
        judged_rtol = tried->rtol;
        const bool cancels = is_from_rounding(latest.doubt);
        if (failure || (latest.error <= CONFIRMED_FRACTION * setup->accuracy && !cancels)) {
            verdict->doubt = DOUBT_NONE;
            setup->settings = *tried;
            return ACCURACY_MET;
        }
        if (factor == least_factor || cancels)
            break;
        factor = larger(
            factor * clamp(AIM * setup->accuracy / latest.error, MOST_TIGHTENING, LEAST_TIGHTENING),
            least_factor);
    }
    verdict_explain_miss(verdict, setup, judged_rtol, miss);
    return ACCURACY_MISSED;
}
