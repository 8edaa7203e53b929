#include "plot/selection.h"

#include "base/numeric.h"
#include "config/override.h"
#include "plot/figure.h"

static bool contains(ColumnList list, size_t column) {
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i] == column)
            return true;
    return false;
}

// The numeric axis with most values, other than `by`; or NULL.
static const SweptColumn *longest_axis(const Survey *survey, size_t by) {
    const SweptColumn *longest = NULL;
    for (size_t i = 0; i < survey->axes.count; i++) {
        const SweptColumn *axis = &survey->axes.items[i];
        if (axis->is_numeric && axis->column != by && (!longest || axis->count > longest->count))
            longest = axis;
    }
    return longest;
}

static bool starts_with_text(const Sheet *sheet) {
    Sheet again;
    sheet_open(sheet->reader.arena, &again, sheet->reader.source);
    return csv_next(&again.reader) && sheet_has_text(&again, 0);
}

// "time" may also be a result, as in a table of benchmarks. So it gives way to the first column,
// unless there are other files to match or that column cannot serve.
static bool follows_time(const Sheet *sheet, const Survey *survey, size_t by, bool is_alone) {
    if (sheet->time == NOT_FOUND || (survey->axes.count > 0 && !survey->has_long_runs))
        return false;
    return strcmp(sheet_heading(sheet, sheet->time), "t") == 0 || !is_alone || by == 0 ||
           starts_with_text(sheet);
}

static void select_x(const Sheet *sheet, Selection *s, const char *name, bool is_alone) {
    const SweptColumn *axis = longest_axis(&s->survey, s->by);
    if (name) { // measurements may call t "time"
        s->x = sheet->time != NOT_FOUND && strcmp(name, "t") == 0 ? sheet->time
                                                                  : sheet_require(sheet, name);
    } else if (follows_time(sheet, &s->survey, s->by, is_alone)) {
        s->x = sheet->time;
    } else if (axis) {
        s->x = axis->column;
        s->suits_log_x = axis->suits_log_scale;
    }
}

// An array's name stands for its elements. False if the sheet has neither column nor array.
static bool select_y(const Sheet *sheet, Selection *s, const char *name) {
    Arena *arena = sheet->reader.arena;
    const size_t before = s->ys.count, column = sheet_find(sheet, name);
    const bool is_exact = column != NOT_FOUND && strcmp(sheet_heading(sheet, column), name) == 0;
    for (size_t i = 0; !is_exact && i < sheet_width(sheet); i++)
        if (element_indices(sheet_heading(sheet, i), name))
            PUSH(arena, s->ys, i);
    if (s->ys.count == before && column != NOT_FOUND && !contains(s->ys, column))
        PUSH(arena, s->ys, column);
    return s->ys.count > before || column != NOT_FOUND;
}

static void select_named_ys(const Sheet *sheets, Selection *selections, size_t count,
                            const Value *text) {
    bool is_one_heading = false; // which may have a comma of its own
    for (size_t f = 0; f < count; f++)
        is_one_heading |= sheet_find(&sheets[f], text->text->text) != NOT_FOUND;
    const Value names = is_one_heading ? *text : value_split(sheets->reader.arena, text);
    for (size_t i = 0; i < value_count(&names); i++) {
        const char *name = value_item(&names, i)->text->text;
        bool found = false;
        for (size_t f = 0; f < count; f++)
            found |= select_y(&sheets[f], &selections[f], name);
        if (!found)
            sheets_refuse_column(sheets, count, name);
    }
}

// sd.NAME says how well NAME was measured, and is no curve of its own.
static bool is_deviation(const Sheet *sheet, size_t column) {
    const char *heading = sheet_heading(sheet, column);
    return strncmp(heading, "sd.", 3) == 0 && sheet_find(sheet, heading + 3) != NOT_FOUND;
}

static void select_other_ys(const Sheet *sheet, Selection *s) {
    const Survey *survey = &s->survey;
    const size_t status = survey->runs > 0 ? survey->status : NOT_FOUND;
    for (size_t i = survey->first_result; i < sheet_width(sheet); i++)
        if (i != s->x && i != status && !contains(s->keys, i) && !is_deviation(sheet, i) &&
            !(i == sheet->time && survey->has_one_time))
            PUSH(sheet->reader.arena, s->ys, i);
    // If that leaves a sweep no result, its last free column will do: the time, an axis, or run.
    for (size_t i = status; status != NOT_FOUND && s->ys.count == 0 && i-- > 0;)
        if (i != s->x && i != s->by)
            PUSH(sheet->reader.arena, s->ys, i);
}

// A long run is a curve of its own. Otherwise a curve runs along one axis, from run to run, and
// there is a curve for each combination of the others.
static void separate_runs(const Sheet *sheet, Selection *s) {
    const Survey *survey = &s->survey;
    const SweptColumn *along = survey_axis(survey, s->x);
    s->as_points = along && survey->has_long_runs; // a bifurcation diagram
    s->is_along_axis = along && !survey->has_long_runs;
    if (!along && !survey->has_long_runs)
        along = longest_axis(survey, s->by);

    double curves = 1;
    for (size_t i = 0; i < survey->axes.count; i++)
        curves *= &survey->axes.items[i] == along ? 1 : (double)survey->axes.items[i].count;
    const bool is_scattered = along && curves >= (double)survey->runs;
    const size_t columns = s->ys.count ? s->ys.count
                                       : sheet_width(sheet) - survey->first_result - 1 -
                                             (s->x >= survey->first_result); // not status or x
    const bool are_too_many = smaller(curves, (double)survey->runs) * (double)columns > MAX_CURVES;
    s->as_points |= (is_scattered || are_too_many) && !survey->has_long_runs;
    for (size_t i = 0; i < survey->axes.count; i++) {
        const SweptColumn *axis = &survey->axes.items[i];
        // Even without a curve for each run, a few words such as methods can have their colours.
        const bool is_few_words = !axis->is_numeric && axis->count <= DISTINCT_COLOURS;
        if (axis != along && axis->column != s->by && !are_too_many &&
            (!is_scattered || is_few_words))
            PUSH(sheet->reader.arena, s->keys, axis->column);
    }
    s->label_count = s->by == NOT_FOUND ? s->keys.count : 1;
}

// Measurements that stand beside a sweep are divided by the same axes, where they have them.
static void copy_labels(const Sheet *sheet, Selection *s, const Sheet *sweep, const Selection *of) {
    for (size_t i = 0; i < of->label_count; i++) {
        const size_t column = sheet_find(sheet, sheet_heading(sweep, of->keys.items[i]));
        if (column != NOT_FOUND)
            PUSH(sheet->reader.arena, s->keys, column);
    }
    s->label_count = s->keys.count;
}

// The files share an x axis, so each takes the column that the leader has there, if it can.
static void select_xs(const Sheet *sheets, Selection *selections, size_t count, size_t leader,
                      const char *name) {
    for (size_t f = 0; f < count; f++)
        select_x(&sheets[f], &selections[f], name, count == 1);
    const size_t x = selections[leader].x;
    for (size_t f = 0; !name && f < count; f++) {
        const size_t same = x == sheets[leader].time
                                ? sheets[f].time
                                : sheet_find(&sheets[f], sheet_heading(&sheets[leader], x));
        if (f != leader && same != NOT_FOUND) {
            selections[f].x = same;
            selections[f].suits_log_x = selections[leader].suits_log_x;
        }
    }
}

Selection *select_columns(const Sheet *sheets, size_t count, PlotColumns asked) {
    Arena *arena = sheets->reader.arena;
    Selection *selections = NEW(arena, Selection, count);
    if (asked.y)
        select_named_ys(sheets, selections, count, asked.y);
    size_t leader = 0; // the first sweep, or else the first file
    bool found_by = false;
    for (size_t f = 0; f < count; f++) {
        Selection *s = &selections[f];
        s->by = asked.by ? sheet_find(&sheets[f], asked.by) : NOT_FOUND;
        if (s->by != NOT_FOUND) {
            PUSH(arena, s->keys, s->by);
            s->label_count = 1;
            found_by = true;
        }
        s->survey = sweep_survey(&sheets[f]);
        if (s->survey.runs > 0 && selections[leader].survey.runs == 0)
            leader = f;
    }
    if (asked.by && !found_by)
        sheets_refuse_column(sheets, count, asked.by);
    select_xs(sheets, selections, count, leader, asked.x);
    for (size_t f = 0; f < count; f++)
        if (selections[f].survey.runs > 0)
            separate_runs(&sheets[f], &selections[f]);

    for (size_t f = 0; f < count; f++) {
        Selection *s = &selections[f];
        if (!asked.by && s->survey.runs == 0)
            copy_labels(&sheets[f], s, &sheets[leader], &selections[leader]);
        if (!asked.y)
            select_other_ys(&sheets[f], s);
        if (s->ys.count == 0)
            refuse(arena, NOWHERE, "%s has no column to draw against '%.60s'\n%s",
                   sheets[f].reader.source->name, sheet_heading(&sheets[f], s->x),
                   asked.y ? "add one of its columns to -y" : "");
    }
    return selections;
}
