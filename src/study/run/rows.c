#include "study/run/rows.h"

#include "io/csv_writer.h"
#include "study/run/column_sources.h"

void rows_create(Rows *rows, const Setup *setup, Evaluator *evaluator, Trajectory *trajectory) {
    *rows = (Rows){.setup = setup,
                   .evaluator = evaluator,
                   .trajectory = trajectory,
                   .y = NEW(setup->arena, double, evaluator->system.size)};
    if (setup->compiled->subjects.count > 0)
        rows->summary = summary_create(setup, evaluator, trajectory);
}

void rows_write_names(const Compiled *compiled, Stream *out) {
    for (size_t i = 0; i < compiled->columns.count; i++)
        csv_text(out, compiled->columns.items[i].name);
}

static void write_status(Rows *rows, const char *status) {
    if (!rows->awaits_status)
        return;
    csv_text(rows->out, status);
    csv_end_row(rows->out);
    rows->awaits_status = false;
}

// For a column that has no source to read a number from.
static NEVER_INLINE void write_special_cell(const Rows *rows, ColumnKind kind, double t,
                                            const double *y, size_t event) {
    if (kind == COLUMN_SUMMARY) { // of a run that failed before output.from
        csv_text(rows->out, "");
        return;
    }
    if (kind == COLUMN_RUN_ERROR) {
        csv_optional(rows->out, rows->check ? check_row(rows->check, t, y) : NAN,
                     rows->setup->rows.digits);
        return;
    }
    if (kind == COLUMN_EVENT) {
        csv_text(rows->out,
                 event == NO_EVENT ? "" : rows->setup->compiled->problem->events.items[event].name);
        return;
    }
    const StepReport report = stepper_report(&rows->trajectory->stepper);
    if (kind == COLUMN_METHOD) {
        csv_text(rows->out, isnan(report.step)
                                ? ""
                                : method_names[rows->trajectory->stepper.workspace.method]);
        return;
    }
    const double values[] = {report.step, report.est, report.nu, report.curvature, report.order};
    csv_optional(rows->out, values[kind - COLUMN_STEP], rows->setup->rows.digits);
}

// A failed run still shows its last row, whatever is in it.
static bool leaves_table(Rows *rows, const double *probes, double t, const double *y) {
    const Model *model = rows->evaluator->model;
    return !trajectory_failure(rows->trajectory)->cause &&
           (rows->outside.table ||
            fault_find_table(rows->setup->arena, model, model->probe_nodes, probes,
                             rows->setup->compiled->probes_wanted,
                             evaluator_parameters(rows->evaluator), t, y, &rows->outside));
}

static void write_row(Rows *rows, double t, const double *y, size_t event) {
    const Compiled *compiled = rows->setup->compiled;
    const bool has_summaries = rows->summary && rows->summary->has_begun;
    const ColumnKind first_special = has_summaries ? COLUMN_STEP : COLUMN_SUMMARY;
    const double *probes = compiled->probes_wanted ? evaluator_probe(rows->evaluator, t, y) : y;
    if (leaves_table(rows, probes, t, y))
        return;
    ColumnSources sources = column_sources(rows->evaluator, &t, y, probes);
    if (has_summaries)
        sources.of[COLUMN_SUMMARY] = rows->summary->cells;
    if (rows->prefix) {
        write_status(rows, "ok");
        stream_write(rows->out, rows->prefix->items, rows->prefix->count);
    }
    for (const Column *column = compiled->columns.items, *end = column + compiled->columns.count;
         column < end;) {
        double cells[NUMBERS_AT_ONCE];
        size_t count = 0;
        while (count < NUMBERS_AT_ONCE && column < end && column->kind < first_special)
            cells[count++] = column_value(&sources, column++);
        if (count > 0)
            csv_numbers(rows->out, cells, count, rows->setup->rows.digits);
        else
            write_special_cell(rows, column++->kind, t, y, event);
    }
    if (rows->prefix)
        rows->awaits_status = true;
    else
        csv_end_row(rows->out);
}

static bool is_wanted(const Rows *rows, double t) {
    return direction_of(&rows->setup->settings) * (t - rows->setup->rows.from) >= 0;
}

static bool summarise(Rows *rows, double t, size_t most) {
    return !rows->summary || summary_reach(rows->summary, t, most);
}

static void write_point(Rows *rows) {
    const Point *point = &rows->trajectory->point;
    write_row(rows, point->t, point->y, point->event);
    rows->point_written = true;
}

// Sets the time of row `index`. A last interval of next to nothing joins the one before.
static void schedule(Rows *rows) {
    const Settings *settings = &rows->setup->settings;
    const RowSettings *wanted = &rows->setup->rows;
    const double direction = direction_of(settings), start = direction * settings->t_start,
                 end = direction * settings->t_end;
    if (wanted->choice == ROWS_TIMES) {
        rows->next_time =
            rows->index < wanted->times.count
                ? clamp(direction * series_at(&wanted->times, rows->index), start, end)
                : INFINITY;
        return;
    }
    const double time = direction * grid_at(&rows->grid, (double)rows->index);
    const double slack =
        smaller(SLIVER * wanted->every + rounding_of(start, end), wanted->every / 2);
    rows->next_time = rows->next_time == end                   ? INFINITY
                      : rows->index > 0 && time >= end - slack ? end
                                                               : time;
}

void rows_begin(Rows *rows, Stream *out, const Text *prefix) {
    const Settings *settings = &rows->setup->settings;
    const RowSettings *wanted = &rows->setup->rows;
    const double direction = direction_of(settings);
    rows->out = out;
    rows->prefix = prefix;
    rows->awaits_status = rows->point_written = false;
    rows->index = 0;
    rows->outside.table = NULL;
    rows->next_time = -INFINITY;
    if (rows->summary)
        summary_start(rows->summary);
    if (wanted->choice == ROWS_EVERY) {
        rows->grid = grid_create(settings->t_start, direction * wanted->every);
        const double skipped = smaller(direction * wanted->from, direction * settings->t_end) -
                               direction * settings->t_start;
        rows->index = (size_t)larger(skipped / wanted->every - 1, 0);
    }
    if (wanted->choice >= ROWS_EVERY)
        schedule(rows);
    if (wanted->choice == ROWS_CURVE) {
        if (!rows->curve.setup)
            curve_create(&rows->curve, rows->setup, rows->evaluator, rows->trajectory);
        curve_start(&rows->curve);
        rows->last_t = settings->t_start;
    }
}

static void write_interpolated(Rows *rows, double t) {
    trajectory_interpolate(rows->trajectory, t, rows->y);
    write_row(rows, t, rows->y, NO_EVENT);
}

static void fill_in_curve(Rows *rows) {
    const double now = rows->trajectory->point.t, before = rows->last_t;
    rows->last_t = now;
    if (now == before || !is_wanted(rows, now))
        return;
    const double from = is_wanted(rows, before) ? before : rows->setup->rows.from;
    if (from != before && from != now) {
        summarise(rows, from, SIZE_MAX);
        write_interpolated(rows, from);
    }
    curve_enter(&rows->curve, from);
    for (double t; curve_next(&rows->curve, &t);) {
        summarise(rows, t, SIZE_MAX);
        write_interpolated(rows, t);
    }
}

// At an event's own time the row shows the state after it.
static size_t follow_times(Rows *rows, size_t most) {
    const Point *point = &rows->trajectory->point;
    const double direction = direction_of(&rows->setup->settings), now = direction * point->t;
    const bool is_final = trajectory_point_is_final(rows->trajectory);
    size_t count = 0;
    for (; count < most && (rows->next_time < now || (rows->next_time == now && is_final));
         count++) {
        const double t = direction * rows->next_time;
        if (!summarise(rows, t, most))
            return most;
        if (t == point->t && is_wanted(rows, t))
            write_point(rows);
        else if (is_wanted(rows, t))
            write_interpolated(rows, t);
        rows->index++;
        schedule(rows);
    }
    return count == most || summarise(rows, point->t, most) ? count : most;
}

size_t rows_follow(Rows *rows, size_t most) {
    const Point *point = &rows->trajectory->point;
    const RowChoice choice = rows->setup->rows.choice;
    if (choice >= ROWS_EVERY)
        return follow_times(rows, most);
    if (choice == ROWS_CURVE)
        fill_in_curve(rows);
    if (!summarise(rows, point->t, most))
        return most;
    // An event that changes nothing needs no row before it.
    const bool before_nothing =
        point->upcoming != NO_EVENT && !rows->setup->events[point->upcoming].changes;
    const bool shown = point->event != NO_EVENT
                           ? choice != ROWS_LAST
                           : (choice == ROWS_STEPS || choice == ROWS_CURVE) && !before_nothing;
    if (shown && !rows->point_written && is_wanted(rows, point->t))
        write_point(rows);
    return 0;
}

void rows_end(Rows *rows, const char *failure) {
    const Point *point = &rows->trajectory->point;
    const bool stopped = !failure && rows->trajectory->stopped;
    const bool wanted =
        (stopped || rows->setup->rows.choice == ROWS_LAST) && is_wanted(rows, point->t);
    const bool shows_failure = failure && (rows->prefix || rows->setup->rows.choice == ROWS_LAST);
    summarise(rows, point->t, SIZE_MAX);
    if (!rows->point_written && (wanted || shows_failure))
        write_point(rows);
    write_status(rows, failure ? failure : "ok");
}

void rows_abandon(Rows *rows) {
    write_status(rows, "interrupted");
}

void rows_write_result(Rows *rows, const double *y) {
    const double t = rows->setup->settings.t_end;
    if (is_wanted(rows, t))
        write_row(rows, t, y, NO_EVENT);
    write_status(rows, "ok");
}
