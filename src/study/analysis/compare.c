#include "study/analysis/compare.h"

#include "io/csv_writer.h"
#include "problem/resolve.h"
#include "problem/solver_settings.h"
#include "study/analysis/reference.h"
#include "study/run/diagnosis.h"

// The reference's own uncertainty must be this many times smaller than the error that it measures.
#define CLEARLY_BETTER 10

// Each halving halves the step, or divides the tolerances by four.
static void resolve(const Comparison *comparison, size_t method, int halvings) {
    Setup *setup = &comparison->runner->setup;
    Settings *settings = &setup->settings;
    setup_parameters(setup, comparison->configs[method]);
    setup_resolve(setup);
    if (!settings->control->varies_step) {
        settings->step = ldexp(settings->step, -halvings);
        return;
    }
    settings->tol = ldexp(settings->tol, -2 * halvings);
    settings->rtol = ldexp(settings->rtol, -2 * halvings);
    for (size_t i = 0; i < setup->compiled->model->size; i++)
        setup->atol[i] = ldexp(setup->atol[i], -2 * halvings);
}

static void warn_of_ignored(const Comparison *comparison, const Config *config) {
    bool applies[KEY_COUNT] = {false};
    for (size_t i = 0; i < comparison->method_count; i++) {
        resolve(comparison, i, 0);
        for (KeyId key = 0; key < KEY_COUNT; key++)
            applies[key] |= setting_applies(&comparison->runner->setup.settings, key);
    }
    applies[KEY_FILE] = applies[KEY_ACCURACY] = applies[KEY_VERIFY] = false;
    applies[KEY_METHOD] = config->settings[KEY_METHOD].layer != LAYER_COMMAND_LINE;
    for (KeyId key = 0; key < KEY_COUNT; key++)
        if (config_value(config, key) && !applies[key])
            warn(config->inputs->arena, config->settings[key].place,
                 "%s is ignored in this comparison\n%s", keys[key].name,
                 key == KEY_METHOD ? "choose with --methods"
                 : key == KEY_FILE ? "name the file with -o"
                                   : "");
}

Comparison comparison_prepare(const Config *config, const Value *names, int halvings) {
    Arena *arena = config->inputs->arena;
    Problem *problem = problem_read(config);
    problem_check_parameters(problem);
    Comparison comparison = {
        .configs = NEW(arena, Config *, value_count(names)), value_count(names), halvings};
    CompileOptions options =
        options_for_method(config, (MethodChoice){&methods[METHOD_BDF],
                                                  controls[CONTROL_ADAPTIVE]}); // for the reference
    options.errors_only = true;
    options.may_check = options.must_check = false;
    for (size_t i = 0; i < comparison.method_count; i++) {
        Value *name = value_item(names, i);
        problem_prepare(problem, KEY_METHOD, NULL, name);
        options.needs.methods |= 1U << (int)name->formula.number;
        comparison.configs[i] = config_copy(arena, config);
        config_override(comparison.configs[i], &(Override){KEY_METHOD, NULL, name->place, name},
                        LAYER_COMMAND_LINE);
    }
    comparison.runner = runner_create(arena, compile(arena, problem, config, options), ROWS_LAST);
    warn_of_ignored(&comparison, config);
    return comparison;
}

typedef struct {
    const Comparison *comparison;
    ReferenceRun *reference; // NULL where there is an exact solution
    Monitor monitor;
    double done, fraction; // of all the work: before this run, and in it
    double error;          // the largest in this run so far
    Result result;
} Measurement;

static double error_at_point(const Measurement *measurement) {
    Runner *runner = measurement->comparison->runner;
    const Point *point = &runner->run.trajectory.point;
    const Compiled *compiled = runner->setup.compiled;
    double error = 0;
    if (measurement->reference) {
        const double *truth = reference_at(measurement->reference, point->t);
        for (size_t i = 0; truth && i < compiled->model->size; i++)
            error = larger(fabs(point->y[i] - truth[i]), error);
        return error;
    }
    const double *exact = trajectory_probe(&runner->run.trajectory, point->t, point->y);
    for (size_t i = 0; i < compiled->columns.count; i++) {
        const Column *column = &compiled->columns.items[i];
        if (isnan(exact[column->probe]))
            warn(runner->setup.arena, compiled->probes.items[column->probe].formula->place,
                 "this exact solution is NaN at some steps, which are left out of the error");
        error = larger(fabs(point->y[column->index] - exact[column->probe]), error);
    }
    return error;
}

static bool read_point(void *context) {
    Measurement *measurement = context;
    const Run *run = &measurement->comparison->runner->run;
    const Point *point = &run->trajectory.point;
    // An event's points are skipped, since the reference may be on the other side of its jump.
    if (run->points > 1 && !point->is_hidden && point->event == NO_EVENT &&
        point->upcoming == NO_EVENT)
        measurement->error = larger(error_at_point(measurement), measurement->error);
    return true;
}

static bool tick(void *context, double done) {
    const Measurement *measurement = context;
    return measurement->monitor.tick(measurement->monitor.context,
                                     measurement->done + measurement->fraction * done);
}

// The largest error over the run that the setup holds; NaN if it does not reach its end.
static double measure(Measurement *measurement) {
    Runner *runner = measurement->comparison->runner;
    if (measurement->reference)
        reference_rewind(measurement->reference);
    runner_start(runner);
    measurement->error = 0;
    const RunStage stage =
        run_drive(&runner->run, (Reader){read_point, measurement}, (Monitor){tick, measurement});
    if ((measurement->result.stopped = stage == RUN_STOPPED))
        return NAN;
    work_add(&measurement->result.work, run_work(&runner->run));
    if (stage == RUN_ENDED)
        return measurement->error;
    if (!measurement->result.error.status) {
        Error cause;
        failure_explain(&runner->run, &cause);
        error_set(&measurement->result.error, cause.status, cause.place, "%s %s\n%s",
                  method_name(runner->setup.settings.method), cause.message, cause.hint);
    }
    return NAN;
}

static void compare_method(Measurement *measurement, size_t method, Stream *out) {
    const Comparison *comparison = measurement->comparison;
    const Setup *setup = &comparison->runner->setup;
    const Work *work = run_work(&comparison->runner->run);
    double error_before = NAN, steps_before = NAN;
    for (int halvings = 0; halvings <= comparison->halvings; halvings++) {
        resolve(comparison, method, halvings);
        measurement->fraction = ldexp(1, halvings) / (ldexp(2, comparison->halvings) - 1) /
                                (double)comparison->method_count;
        const double error = measure(measurement), steps = (double)work->steps,
                     order = log(error_before / error) / log(steps / steps_before);
        if (measurement->result.stopped)
            return;
        csv_text(out, method_name(setup->settings.method));
        csv_optional(out, setup->settings.control->varies_step ? NAN : setup->settings.step,
                     ALL_DIGITS);
        csv_number(out, steps);
        csv_number(out, (double)work->rhs_evals);
        csv_optional(out, error, ALL_DIGITS);
        csv_optional(out, isfinite(order) ? order : NAN, ALL_DIGITS);
        csv_end_row(out);
        stream_flush(out);
        if (measurement->reference && CLEARLY_BETTER * measurement->reference->doubt > error)
            warn(setup->arena, NOWHERE,
                 "the reference (%s) is not clearly better than the runs that it judges, so their "
                 "errors and orders mean little\nthe problem may be chaotic over this span, or the "
                 "errors down to rounding: shorten t_end, take larger steps, or give 'exact'",
                 reference_method(measurement->reference));
        measurement->result.stopped = out->broken;
        measurement->done += measurement->fraction;
        error_before = error;
        steps_before = steps;
    }
}

Result comparison_write_csv(const Comparison *comparison, Stream *out, bool header,
                            Monitor monitor) {
    ReferenceRun reference;
    Measurement measurement = {
        comparison, comparison->runner->setup.compiled->columns.count ? NULL : &reference,
        .monitor = monitor};
    resolve(comparison, 0, 0);
    measurement.result.machine_code = runner_uses_machine_code(comparison->runner);
    if (header)
        stream_text(out, "method,step,steps,rhs_evals,error,order\n");
    Error cause = {.status = STATUS_OK};
    if (measurement.reference && !reference_create(&reference, &comparison->runner->setup,
                                                   (Monitor){tick, &measurement}, &cause)) {
        measurement.result.stopped = !cause.status;
        error_set(&measurement.result.error, cause.status, cause.place, "the reference run %s\n%s",
                  cause.message, cause.hint);
        return measurement.result;
    }
    for (size_t method = 0; method < comparison->method_count && !measurement.result.stopped;
         method++)
        compare_method(&measurement, method, out);
    return measurement.result;
}
