#include "study/fit/solve.h"

#include "base/stopwatch.h"
#include "io/csv_writer.h"
#include "study/check/warning.h"
#include "study/fit/starts.h"
#include "study/runner/verify.h"

// Bad trial values can make a run endless. So it is limited to this many times the steps of the run
// at the starting values, or to the second number if that is more.
#define STEP_ALLOWANCE 100
#define LEAST_STEPS_ALLOWED 1e5

typedef struct {
    const Fit *fit;
    Monitor monitor;
    Trial *trial;
    double *predictions;
} Inspector;

static bool run_experiment(Inspector *inspector, size_t experiment, const double *values,
                           double rtol) {
    return trial_begin(inspector->trial, inspector->fit->data, experiment, values,
                       (Effort){rtol, INFINITY}, inspector->predictions) &&
           trial_proceed(inspector->trial, inspector->monitor) == DONE;
}

// Runs all experiments. Returns the most steps that one took, and says why if one failed.
static double try_values(Inspector *inspector, const double *values, double rtol, Error *failure) {
    double steps = 0;
    for (size_t i = 0; i < inspector->fit->data->experiments.count; i++) {
        if (!run_experiment(inspector, i, values, rtol)) {
            trial_explain(inspector->trial, failure);
            break;
        }
        steps = larger(steps, (double)run_work(&inspector->trial->runner->run)->steps);
    }
    return steps;
}

// The size of the data, to which the runs' errors are compared. If it is all zero, the first
// predictions stand in, or the search would go on to fit those errors.
static double data_norm(const Data *data, const double *predictions) {
    double observed = 0, predicted = 0;
    for (size_t i = 0; i < data->observations.count; i++) {
        const Observation *observation = &data->observations.items[i];
        observed = hypot(observed, observation->value / observation->deviation);
        predicted = hypot(predicted, predictions[i] / observation->deviation);
    }
    return observed > 0 ? observed : predicted;
}

static void check_runs(Inspector *inspector, const double *values, Result *result) {
    const size_t count = inspector->fit->data->experiments.count;
    const double started = seconds_now();
    double budget = CHECK_BUDGET;
    for (size_t i = 0; i < count && run_experiment(inspector, i, values, FINE.rtol); i++) {
        Runner *runner = inspector->trial->runner;
        const bool is_demanded = verify_is_demanded(&runner->setup);
        if (!is_demanded && !(budget > 0 && verify_is_allowed(&runner->setup)))
            break;
        Verdict verdict = NO_VERDICT;
        if ((is_demanded || verify_is_affordable(runner)) &&
            !verify_run(runner, is_demanded ? INFINITY : budget, inspector->monitor, &verdict))
            break;
        budget -= verdict.operations;
        if (isnan(verdict.error))
            continue;
        result->is_checked = true;
        result->run_error = larger(result->run_error, verdict.error);
        if (verdict.doubt && !result->warning.message[0])
            verdict_explain(&verdict, &runner->setup, &result->warning);
    }
    result->check_seconds = seconds_now() - started;
}

static void blame(Error *error, const char *what, const Error *cause, const char *otherwise) {
    error_set(error, STATUS_FAILED, cause->place, "%s: %.400s\n%s", what,
              cause->message[0] ? cause->message : "the residuals overflow",
              cause->hint[0] ? cause->hint : otherwise);
}

static void judge(Inspector *inspector, const Descent *descent, Solution *solution) {
    Error failure = {0}, *error = &solution->result.error;
    if (!descent->converged)
        try_values(inspector, solution->values, FINE.rtol, &failure);
    if (failure.status)
        blame(error, "the fit did not converge, as its best point fails at a tight tolerance",
              &failure, "try another start");
    else if (!descent->converged)
        error_set(error, STATUS_FAILED, NOWHERE,
                  "the fit did not converge in %zu iterations; this is its best point\ngo on from "
                  "it with --save, give bounds, or free fewer values",
                  descent->iterations);
    else if (descent->is_hemmed_in)
        error_set(error, STATUS_FAILED, NOWHERE,
                  "the fit did not converge: the model cannot be run just beyond this, its best "
                  "point\ngive bounds that keep the model valid, or try --starts");
}

static bool tick(void *watch, double done) {
    (void)done;
    return watch_goes_on(watch, true);
}

Solution fit_solve(const Fit *fit, FitOptions options, Monitor monitor) {
    Arena *arena = fit->arena;
    const size_t p = fit->free.count;
    // Progress is counted in descents: the added starts, the config's own, and the fine one.
    Watch watch = {monitor, .total = options.starts + 2};
    Inspector inspector = {fit, (Monitor){tick, &watch}, trial_create(arena, fit),
                           NEW(arena, double, fit->data->observations.count)};
    double *values = NEW(arena, double, p);
    for (size_t j = 0; j < p; j++)
        values[j] = fit->free.items[j].start;
    Error failure = {0};
    const double steps = try_values(&inspector, values, ROUGH.rtol, &failure);

    Predictor *predictors = predictors_create(fit, options.threads, &watch);
    Residuals residuals;
    residuals_create(&residuals, predictors, options.threads,
                     config_value(fit->given, KEY_MAX_STEPS)
                         ? INFINITY
                         : larger(STEP_ALLOWANCE * steps, LEAST_STEPS_ALLOWED),
                     data_norm(fit->data, inspector.predictions));
    Search *search = search_create(&residuals);
    Starts starts = starts_search(&residuals, search, options.starts);
    Descent *best = &starts.best;
    Solution solution = {.starts_at_best = starts.reached_best, .starts_failed = starts.failed};
    Result *result = &solution.result;
    if (isinf(best->sum_of_squares) && !watch.stopped) {
        blame(&result->error,
              options.starts ? "the model cannot be run at any start"
                             : "the model cannot be run at the start",
              &failure, "try other values, or --starts");
        return solution;
    }
    residuals.max_steps *= STEP_ALLOWANCE; // a tighter tolerance takes more steps
    search_finely(search, best);

    solution.values = values;
    solution.estimates = NEW(arena, Estimate, p);
    for (size_t j = 0; j < p; j++) {
        values[j] = value_at(&fit->free.items[j], best->point[j]);
        solution.estimates[j] = (Estimate){values[j], NAN, NAN, NAN};
    }
    if (!watch.stopped)
        judge(&inspector, best, &solution);
    if (!watch.stopped && !result->error.status)
        statistics_find(&residuals, best->point, solution.estimates);
    if (!watch.stopped && options.wants_verdict)
        check_runs(&inspector, values, result);
    if (watch.stopped)
        error_set(&result->error, STATUS_FAILED, NOWHERE,
                  "interrupted; this is the best point so far");

    result->is_fit = true;
    result->sum_of_squares = best->sum_of_squares;
    result->iterations = best->iterations;
    result->machine_code = runner_uses_machine_code(inspector.trial->runner);
    for (size_t i = 0; i < options.threads; i++) {
        work_add(&result->work, &predictors[i].work);
        result->lane_runs += predictors[i].lane_runs;
    }
    return solution;
}

void solution_write_csv(const Fit *fit, const Solution *solution, Stream *out, bool header) {
    if (header)
        stream_text(out, "name,value,standard_error,lower95,upper95\n");
    for (size_t j = 0; j < fit->free.count; j++) {
        const Estimate *estimate = &solution->estimates[j];
        csv_text(out, fit->free.items[j].input.label);
        csv_number(out, estimate->value);
        csv_optional(out, estimate->standard_error, ALL_DIGITS);
        csv_optional(out, estimate->lower, ALL_DIGITS);
        csv_optional(out, estimate->upper, ALL_DIGITS);
        csv_end_row(out);
    }
}
