#include "plot/gather.h"

#include "base/numeric.h"

#include <stdlib.h>

// A file with at most so many rows, beside one with twice as many, is taken for measurements.
enum { FEW_MEASUREMENTS = 100 };

// A column that nobody asked for may be text, as long as all of it is.
typedef struct {
    bool has_numbers;
    Place first_text; // nowhere while it has had none
} Content;

typedef struct {
    Arena *arena;
    Sheet *sheet;
    const Selection *selection;
    const Figure *figure;
    Content *contents; // of each y, unless the user named them
    Map groups;        // of rows, by `key`
    Text key;
    Curves curves; // group by group, one for each y
    size_t rows;
} Gathering;

static Condition read_condition(Sheet *sheet, size_t column) {
    const char *name = sheet_heading(sheet, column), *text = sheet_cell(sheet, column);
    double value;
    if (csv_cell_number(&sheet->reader, column, &value) && isfinite(value))
        return (Condition){name, .value = value};
    return (Condition){name, NAN, arena_text(sheet->reader.arena, text, strlen(text))};
}

static void add_group(Gathering *g) {
    const Selection *s = g->selection;
    if (g->curves.count + s->ys.count > MAX_CURVES)
        refuse(g->arena, NOWHERE,
               "this makes more curves than the limit of %d\nchoose fewer columns with -y, or use "
               "--heat, or --points in place of --by",
               MAX_CURVES);
    map_add(g->arena, &g->groups, arena_text(g->arena, g->key.items, g->key.count),
            g->curves.count);
    Condition *conditions = NEW(g->arena, Condition, s->label_count);
    for (size_t i = 0; i < s->label_count; i++)
        conditions[i] = read_condition(g->sheet, s->keys.items[i]);
    for (size_t i = 0; i < s->ys.count; i++)
        PUSH(g->arena, g->curves,
             (Curve){sheet_heading(g->sheet, s->ys.items[i]), conditions,
                     .condition_count = s->label_count});
}

static Curve *curves_of_row(Gathering *g) {
    g->key.count = 0;
    text_add(g->arena, &g->key, "");
    for (size_t i = 0; i < g->selection->keys.count; i++) {
        text_add(g->arena, &g->key, sheet_cell(g->sheet, g->selection->keys.items[i]));
        text_add(g->arena, &g->key, "\n");
    }
    if (!map_has(&g->groups, g->key.items, g->key.count))
        add_group(g);
    return g->curves.items + map_find(&g->groups, g->key.items, g->key.count);
}

static double read_y(Gathering *g, size_t index) {
    const size_t column = g->selection->ys.items[index];
    Content *content = g->contents ? &g->contents[index] : NULL;
    if (content && !content->has_numbers && sheet_has_text(g->sheet, column)) {
        if (!content->first_text.source)
            content->first_text = csv_place(&g->sheet->reader, &g->sheet->reader.row, column);
        return NAN;
    }
    if (content && !content->has_numbers && is_numeric(sheet_cell(g->sheet, column))) {
        if (content->first_text.source)
            sheet_refuse_text(g->sheet, content->first_text, column);
        content->has_numbers = true;
    }
    return sheet_coordinate(g->sheet, column, g->figure->y.log);
}

// Leaves one NaN for each gap, and none before the first value.
static void merge_gaps(PlotPoints *points) {
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++) {
        const PlotPoint point = points->items[i];
        if (!isnan(point.y))
            points->items[kept++] = point;
        else if (kept > 0 && !isnan(points->items[kept - 1].y))
            points->items[kept++] = (PlotPoint){NAN, NAN};
    }
    points->count = kept;
}

// The one row of a failed run holds the state where it gave up, which is no result, and is often
// large enough to flatten all the others.
static bool hides_failed_runs(const Survey *survey) {
    return !survey->has_long_runs && survey->failed_runs < survey->runs;
}

// As against the axes and the time, which show where and when a run failed.
static bool is_result(const Gathering *g, size_t column) {
    return column >= g->selection->survey.first_result && column != g->sheet->time;
}

static void read_row(Gathering *g, RunTracker *tracker) {
    const Selection *s = g->selection;
    const bool breaks = s->survey.has_long_runs && starts_run(tracker, g->sheet),
               is_hidden = hides_failed_runs(&s->survey) && row_has_failed(&s->survey, g->sheet);
    Curve *curves = curves_of_row(g);
    const double x = sheet_coordinate(g->sheet, s->x, g->figure->x.log);
    for (size_t i = 0; i < s->ys.count; i++) {
        const double y =
            is_hidden && (is_result(g, s->x) || is_result(g, s->ys.items[i])) ? NAN : read_y(g, i);
        if (breaks || (isnan(x) && !s->is_along_axis))
            PUSH(g->arena, curves[i].points, (PlotPoint){NAN, NAN});
        if (!isnan(x))
            PUSH(g->arena, curves[i].points, (PlotPoint){x, y});
    }
}

static void read_rows(Gathering *g) {
    const Survey *survey = &g->selection->survey;
    for (RunTracker tracker = {0}; csv_next(&g->sheet->reader); g->rows++)
        read_row(g, &tracker);
    size_t kept = 0;
    for (size_t i = 0; i < g->curves.count; i++) {
        PlotPoints *points = &g->curves.items[i].points;
        if (g->selection->is_along_axis &&
            points->count > 0) // an axis may list its values in any order
            qsort(points->items, points->count, sizeof(PlotPoint), by_leading_number);
        merge_gaps(points);
        if (points->count > 0)
            g->curves.items[kept++] = g->curves.items[i];
    }
    g->curves.count = kept;
    sheet_finish(g->sheet, g->rows, kept > 0);
    if (survey->failed_runs > 0)
        warn(g->arena, NOWHERE, "%zu of %zu runs failed, and %s", survey->failed_runs, survey->runs,
             hides_failed_runs(survey) ? "their results are left out"
                                       : "the picture shows only how far they came");
}

// A file that has another column along x may not belong on this axis, so the label names both.
static const char *x_label(const Sheet *sheets, const Selection *selections, size_t count) {
    const char *first = sheet_heading(sheets, selections->x);
    for (size_t f = 1; f < count; f++) {
        const size_t x = selections[f].x;
        if (x != sheet_find(&sheets[f], first) &&
            !(x == sheets[f].time && selections->x == sheets->time))
            return arena_format(sheets->reader.arena, "%s, %s", first,
                                sheet_heading(&sheets[f], x));
    }
    return first;
}

// Measurements may spell a column in other letters than the model does.
static const char *spelling_in(const Sheet *first, const Sheet *own, const char *heading) {
    const size_t column = sheet_find(first, heading);
    if (column == NOT_FOUND)
        return heading;
    const char *other = sheet_heading(first, column);
    return sheet_find(own, other) == sheet_find(own, heading) ? other : heading;
}

static void respell(Arena *arena, const Sheet *first, const Sheet *own, Curve *curve) {
    Condition *conditions =
        arena_copy(arena, curve->conditions, curve->condition_count, sizeof(Condition));
    for (size_t i = 0; i < curve->condition_count; i++)
        conditions[i].name = spelling_in(first, own, conditions[i].name);
    curve->conditions = conditions;
    curve->column = spelling_in(first, own, curve->column);
}

// Without its folders, unless they are needed to tell it from another file.
static const char *short_name(const PlotFile *files, size_t count, size_t index) {
    const char *path = files[index].csv->name, *slash = strrchr(path, '/');
    if (files[index].is_piped)
        return "";
    for (size_t f = 0; slash && f < count; f++) {
        const char *other = files[f].csv->name, *other_slash = strrchr(other, '/');
        if (f != index && strcmp(other_slash ? other_slash + 1 : other, slash + 1) == 0)
            return path;
    }
    return slash ? slash + 1 : path;
}

Curves plot_gather(Arena *arena, const PlotFile *files, size_t count, PlotColumns columns,
                   Figure *figure) {
    Sheet *sheets = NEW(arena, Sheet, count);
    for (size_t f = 0; f < count; f++)
        sheet_open(arena, &sheets[f], files[f].csv);
    const Selection *selections = select_columns(sheets, count, columns);
    figure->x.log |= selections->suits_log_x && !figure->equal_axes;
    if (!figure->x.label)
        figure->x.label = x_label(sheets, selections, count);

    Gathering *gathered = NEW(arena, Gathering, count);
    size_t most_rows = 0;
    for (size_t f = 0; f < count; f++) {
        gathered[f] =
            (Gathering){arena, &sheets[f], &selections[f], figure,
                        .contents = columns.y ? NULL : NEW(arena, Content, selections[f].ys.count)};
        read_rows(&gathered[f]);
        if (!files[f].as_points)
            most_rows = size_max(most_rows, gathered[f].rows);
    }

    Curves curves = {0};
    size_t ranks[2] = {0};
    for (size_t f = 0; f < count; f++) {
        const bool is_measured = selections[f].survey.runs == 0 &&
                                 gathered[f].rows <= FEW_MEASUREMENTS &&
                                 2 * gathered[f].rows <= most_rows,
                   as_points = files[f].as_points || selections[f].as_points || is_measured;
        for (size_t i = 0; i < gathered[f].curves.count; i++) {
            Curve curve = gathered[f].curves.items[i];
            if (f > 0)
                respell(arena, sheets, &sheets[f], &curve);
            curve.file = count > 1 ? short_name(files, count, f) : NULL;
            curve.rank = ranks[as_points];
            curve.as_points = as_points;
            PUSH(arena, curves, curve);
        }
        ranks[as_points]++;
    }
    return curves;
}
