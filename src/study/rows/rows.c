#include "study/rows/rows.h"

#include "io/csv_writer.h"
#include "study/rows/column_sources.h"

void rows_create(Rows *rows, Run *run) {
    *rows =
        (Rows){run, run->setup, .y = NEW(run->setup->arena, double, run->evaluator.system.size)};
    if (run->setup->compiled->subjects.count > 0)
        rows->summary = summary_create(run);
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
    const Setup *setup = rows->setup;
    const Stepper *stepper = &rows->run->trajectory.stepper;
    if (kind == COLUMN_SUMMARY) { // of a run that failed before output.from
        csv_text(rows->out, "");
    } else if (kind == COLUMN_RUN_ERROR) {
        csv_optional(rows->out, rows->check ? check_row(rows->check, t, y) : NAN,
                     setup->rows.digits);
    } else if (kind == COLUMN_EVENT) {
        csv_text(rows->out,
                 event == NO_EVENT ? "" : setup->compiled->problem->events.items[event].name);
    } else if (kind == COLUMN_METHOD) {
        const bool has_stepped = !isnan(stepper_report(stepper).step);
        csv_text(rows->out, has_stepped ? method_names[stepper->workspace.candidate.method] : "");
    } else {
        const StepReport report = stepper_report(stepper);
        const double values[] = {report.step, report.est, report.nu, report.curvature,
                                 report.order};
        csv_optional(rows->out, values[kind - COLUMN_STEP], setup->rows.digits);
    }
}

// Returns whether it is written. A run that has failed shows its last row whatever is in it.
static bool write_row(Rows *rows, double t, const double *y, size_t event) {
    const Compiled *compiled = rows->setup->compiled;
    const bool has_summaries = rows->summary && rows->summary->has_begun;
    const ColumnKind first_special = has_summaries ? COLUMN_STEP : COLUMN_SUMMARY;
    Run *run = rows->run;
    const double *probes = compiled->probes_wanted ? trajectory_probe(&run->trajectory, t, y) : y;
    if (run_leaves_table(run, compiled->model->probe_nodes, probes, compiled->probes_wanted, t, y))
        return false;
    ColumnSources sources = column_sources(&run->evaluator, &t, y, probes);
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
    rows->written_t = t;
    if (rows->prefix)
        rows->awaits_status = true;
    else
        csv_end_row(rows->out);
    return true;
}

static bool is_wanted(const Rows *rows, double t) {
    return direction_of(&rows->setup->settings) * (t - rows->setup->rows.from) >= 0;
}

static bool summarise(Rows *rows, double t) {
    return !rows->summary || summary_reach(rows->summary, t);
}

static bool write_point(Rows *rows) {
    const Point *point = &rows->run->trajectory.point;
    if (!write_row(rows, point->t, point->y, point->event))
        return false;
    rows->written_point = rows->run->points;
    return true;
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
    rows->awaits_status = false;
    rows->written_point = 0;
    rows->written_t = NAN;
    rows->index = 0;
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
        if (!rows->curve.run)
            curve_create(&rows->curve, rows->run);
        curve_start(&rows->curve);
        rows->last_t = settings->t_start;
    }
}

// These three return false if the run is to go no further. One long step may hold any number of
// rows, so each row counts toward the monitor's next tick.
static bool write_between(Rows *rows, double t) {
    return summarise(rows, t) &&
           write_row(rows, t, trajectory_state_at(&rows->run->trajectory, t, rows->y), NO_EVENT) &&
           run_tick(rows->run, 1) && !rows->out->broken;
}

static bool fill_in_curve(Rows *rows) {
    const double now = rows->run->trajectory.point.t, before = rows->last_t;
    rows->last_t = now;
    if (now == before || !is_wanted(rows, now))
        return true;
    const double from = is_wanted(rows, before) ? before : rows->setup->rows.from;
    // The first segment must start at a row, so one is written if there is none at that time.
    bool goes_on = from == now || from == rows->written_t || write_between(rows, from);
    curve_enter(&rows->curve, from);
    for (double t; goes_on && curve_next(&rows->curve, &t);)
        goes_on = write_between(rows, t);
    return goes_on;
}

// At an event's own time the row shows the state after it.
static bool follow_times(Rows *rows) {
    const Trajectory *trajectory = &rows->run->trajectory;
    const double direction = direction_of(&rows->setup->settings),
                 now = direction * trajectory->point.t;
    while (rows->next_time < now ||
           (rows->next_time == now && trajectory_point_is_final(trajectory))) {
        const double t = direction * rows->next_time;
        if (is_wanted(rows, t) &&
            !(rows->next_time < now ? write_between(rows, t)
                                    : summarise(rows, t) && write_point(rows)))
            return false;
        rows->index++;
        schedule(rows);
    }
    return true;
}

static bool is_row(const Rows *rows, const Point *point) {
    const RowChoice choice = rows->setup->rows.choice;
    if (choice >= ROWS_EVERY || choice == ROWS_LAST || point->is_hidden ||
        !is_wanted(rows, point->t))
        return false;
    // An event that changes nothing needs no row before it.
    return point->event != NO_EVENT ||
           (choice != ROWS_EVENTS &&
            (point->upcoming == NO_EVENT || rows->setup->events[point->upcoming].changes));
}

bool rows_read(void *context) {
    Rows *rows = context;
    const Point *point = &rows->run->trajectory.point;
    const RowChoice choice = rows->setup->rows.choice;
    if ((choice >= ROWS_EVERY && !follow_times(rows)) ||
        (choice == ROWS_CURVE && !fill_in_curve(rows)) || !summarise(rows, point->t) ||
        (is_row(rows, point) && !write_point(rows)))
        return false;
    if (rows->check)
        return check_follow(rows->check) && !rows->out->broken;
    if (!rows->summary && (choice == ROWS_LAST || choice >= ROWS_EVERY))
        rows->run->next_wanted = choice == ROWS_LAST ? INFINITY : rows->next_time;
    return !rows->out->broken;
}

static bool is_point_written(const Rows *rows) {
    return rows->written_point == rows->run->points;
}

void rows_finish(Rows *rows) {
    const Trajectory *trajectory = &rows->run->trajectory;
    if ((trajectory->instants.has_stopped || rows->setup->rows.choice == ROWS_LAST) &&
        is_wanted(rows, trajectory->point.t) && !is_point_written(rows) && !write_point(rows))
        return;
    write_status(rows, "ok");
}

void rows_fail(Rows *rows, const char *word) {
    rows->check = NULL;
    summarise(rows, rows->run->trajectory.point.t);
    if ((rows->prefix || rows->setup->rows.choice == ROWS_LAST) && !is_point_written(rows))
        write_point(rows);
    write_status(rows, word);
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
