#include "pairs/properties.h"

#include "support/support.h"

#include <stdlib.h>

// The models are damped, so a run's error is at most the sum of its steps' errors, each of about
// `rtol`. This allows for the norm, for interpolation, and for events met at a shallow angle.
#define MARGIN 10
// The reference is this much more accurate than any run that it judges.
#define REFERENCE_OPTIONS "-s method=dop853 -s rtol=1e-12 -s atol=1e-13"
// For the methods of second order.
#define STEP 0.003
// Their error, over the step's square: about a third derivative times the span.
#define ERROR_CONSTANT 100
// At a fixed step, a restart adds the error of one backward Euler step: half a second derivative.
#define RESTART_CONSTANT 3
#define ACCURACY 1e-7

typedef struct {
    const RandomModel *model;
    Output reference;
    double rtol;
} Trial;

static bool has(const Trial *trial, Feature feature) {
    return trial->model->features & only(feature);
}

// Returns `holds`.
static bool expect(bool holds, Output output, const char *complaint) {
    if (!holds)
        cr_expect_fail("%s\n%s\n%s\n# model.cfg\n%s\n# plain.cfg\n%s", complaint, output.command,
                       output.err, read_file("model.cfg"), read_file("plain.cfg"));
    return holds;
}

static bool expect_success(Output output) {
    return expect(output.status == 0 && !matches(output.err, "warning"), output,
                  "The run failed, or gave a warning.");
}

static void expect_same_bytes(Output output, const char *text, Output other) {
    if (expect_success(output))
        expect(strcmp(text, other.out) == 0, output,
               FORMAT("The rows differ from those of: %s", other.command));
}

static const char *cell(Output output, size_t row, size_t column) {
    return output.cells[(row + 1) * output.columns + column];
}

// One run of a sweep as `run` would write it: without `run` and `gain` before, and `status` after.
static const char *rows_of_run(Output sweep, const char *number) {
    Text text = {0};
    text_add(arena, &text, "");
    for (size_t line = 0; line <= sweep.rows; line++) {
        char *const *cells = sweep.cells + line * sweep.columns;
        if (line > 0 && strcmp(cells[0], number) != 0)
            continue;
        for (size_t j = 2; j + 1 < sweep.columns; j++) {
            text_add(arena, &text, cells[j]);
            text_add(arena, &text, j + 2 < sweep.columns ? "," : "\n");
        }
    }
    return text.items;
}

static bool cells_agree(const Trial *trial, const char *heading, const char *text,
                        const char *reference, double bound) {
    if (!*text || !*reference || strcmp(heading, "solver.event") == 0)
        return strcmp(text, reference) == 0;
    const bool is_time = strcmp(heading, "t") == 0 || strstr(heading, "argmax.");
    const double sign = is_time && has(trial, WITH_BACKWARD_TIME) ? -1 : 1;
    // Near a smooth peak, the value changes with the square of the time.
    return fabs(sign * strtod(text, NULL) - strtod(reference, NULL)) <=
           (strstr(heading, "argmax.") ? sqrt(bound) : bound);
}

// Where the rows are the method's own steps, only the last can be compared.
static void expect_near_reference(const Trial *trial, Output output, double bound) {
    const Output reference = trial->reference;
    const bool compares_all = trial->model->features & ROW_CHOICES;
    if (!expect(compares_all ? output.rows == reference.rows : output.rows > 0, output,
                FORMAT("It has %zu rows, and plain.cfg %zu.", output.rows, reference.rows)))
        return;
    for (size_t back = compares_all ? output.rows : 1; back > 0; back--) {
        for (size_t j = 0; j < reference.columns; j++) {
            const char *text = cell(output, output.rows - back, j),
                       *wanted = cell(reference, reference.rows - back, j);
            if (cells_agree(trial, output.cells[j], text, wanted, bound))
                continue;
            expect(false, output,
                   FORMAT("At t = %s, %s is %s, but plain.cfg has %s. The bound is %g.",
                          cell(output, output.rows - back, 0), output.cells[j], text, wanted,
                          bound));
            return;
        }
    }
}

static Output run_by(const Trial *trial, const char *method, const char *options) {
    return shell("befint run model.cfg -s method=%s -s rtol=%g %s", method, trial->rtol, options);
}

// Returns the run, which has not been checked.
static Output method_agrees(const Trial *trial, const char *method) {
    const Output output = run_by(trial, method, "-s verify=never --stats");
    if (expect_success(output))
        expect_near_reference(trial, output, MARGIN * statistic(output, "steps") * trial->rtol);
    return output;
}

static double count_firings(const Trial *trial) {
    if (!strstr(trial->model->config, "events = "))
        return 0;
    return (double)shell("befint run plain.cfg -q -s output.rows=events -s output.from=").rows;
}

// Their errors go as the square of the step. A fixed one would not follow a stiff transient.
static void paper_method_agrees(const Trial *trial) {
    const char *method = random_below(2) ? "be-filter" : "bdf2";
    const bool is_fixed = !has(trial, WITH_STIFFNESS) && random_below(2);
    // The filter's control estimates an error of first order, and that of bdf2 one of second.
    const char *control = is_fixed ? FORMAT("step=%g", STEP)
                                   : FORMAT("rtol=%g", pow(STEP, strcmp(method, "bdf2") ? 2 : 3));
    const Output output = shell("befint run model.cfg -q -s method=%s -s %s", method, control);
    const double constant =
        ERROR_CONSTANT + (is_fixed ? RESTART_CONSTANT * count_firings(trial) : 0);
    if (expect_success(output))
        expect_near_reference(trial, output, constant * STEP * STEP);
}

static void interpreter_gives_same_bytes(const Trial *trial, const char *method, Output unchecked) {
    const Output output = run_by(trial, method, "-s verify=never -s code=interpreted");
    expect_same_bytes(output, output.out, unchecked);
}

static void check_changes_nothing(const Trial *trial, const char *method, Output unchecked) {
    const Output output = run_by(trial, method, "-s verify=always --stats");
    expect_same_bytes(output, output.out, unchecked);
    expect(!strstr(output.err, "\"error\": null"), output, "The run was not checked.");
}

static void error_column_is_small(const Trial *trial, const char *method) {
    const char *event = has(trial, WITH_EVENT_ROWS) ? ",solver.event" : "";
    const Output output =
        run_by(trial, method,
               FORMAT("--stats -s output.columns=%s%s,solver.error", trial->model->columns, event));
    if (!expect_success(output))
        return;
    const double bound = MARGIN * statistic(output, "steps") * trial->rtol;
    expect_near_reference(trial, output, bound);
    // It is relative to each state's size, which may be a tenth.
    if (output.rows > 0)
        expect(!(number_at(output, -1, "solver.error") > 10 * bound), output,
               "The last solver.error is far above the true error.");
}

static void accuracy_is_met(const Trial *trial, const char *method) {
    const Output output =
        shell("befint run model.cfg -s method=%s -s accuracy=%g", method, ACCURACY);
    if (expect_success(output))
        expect_near_reference(trial, output, MARGIN * ACCURACY);
}

static void sweep_gives_same_bytes(const Trial *trial, const char *method, Output unchecked) {
    const bool has_rows = trial->model->features & ROW_CHOICES;
    const char *command =
        FORMAT("befint sweep model.cfg -s method=%s -s rtol=%g -p gain=0.8,1,1.1 -j 1%s", method,
               trial->rtol, has_rows ? "" : " -s output.rows=curve");
    const Output in_lanes = shell("%s --stats", command),
                 singly = shell("%s --no-lanes -q", command);
    expect_same_bytes(in_lanes, in_lanes.out, singly);
    // A row for each step may be too many to hold in a lane.
    if (has_rows && strstr(in_lanes.err, "\"code\": \"machine\""))
        expect(statistic(in_lanes, "lane_runs") > 0, in_lanes, "No run took a lane.");
    if (singly.status == 0)
        expect_same_bytes(singly, rows_of_run(singly, "2"), unchecked);
}

void expect_properties(const RandomModel *model) {
    write_file("model.cfg", model->config);
    write_file("plain.cfg", model->plain_config);
    Trial trial = {model, shell("befint run plain.cfg -q " REFERENCE_OPTIONS),
                   pow(10, -6 - (double)random_below(4))};
    if (!expect_success(trial.reference))
        return;

    // All but the first take lanes. The last is explicit, and refuses constraints.
    const char *names[] = {"bdf", "auto", "rodas5p", "dop853"};
    const size_t count = COUNT_OF(names) - has(&trial, WITH_CONSTRAINT);
    Output runs[COUNT_OF(names)];
    for (size_t i = 0; i < count; i++)
        runs[i] = method_agrees(&trial, names[i]);
    paper_method_agrees(&trial);

    size_t i = random_below(count);
    interpreter_gives_same_bytes(&trial, names[i], runs[i]);
    i = random_below(count);
    check_changes_nothing(&trial, names[i], runs[i]);
    error_column_is_small(&trial, names[random_below(count)]);
    accuracy_is_met(&trial, names[random_below(count)]);
    i = 1 + random_below(count - 1);
    sweep_gives_same_bytes(&trial, names[i], runs[i]);
}
