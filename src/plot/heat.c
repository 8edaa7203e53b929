#include "plot/heat.h"

#include "base/numeric.h"
#include "io/number.h"
#include "plot/heat_map.h"
#include "plot/survey.h"

#include <stdlib.h>

// Samples that fill less than one cell in so many of their grid would show only as specks.
enum { SPARSEST_GRID = 10 };
// Beyond this, gnuplot does not keep the axes equal.
enum { LARGEST_ASPECT = 100 };

typedef struct {
    size_t column;
    double indices[2];
} Element;

typedef struct {
    Arena *arena;
    Sheet sheet;
    Survey survey;
    Figure *figure;
    HeatMap *map;
    Map bands;           // by the text of their y
    LIST(size_t) runs;   // for each band, the run that gave its last sample
    size_t x, y, column; // a field has `elements` in place of the last two
    LIST(Element) elements;
    size_t rank; // how many indices they have
    RunTracker tracker;
    size_t rows, run;
} Reading;

static void find_elements(Reading *r, const char *array) {
    for (size_t i = 0; i < sheet_width(&r->sheet); i++) {
        const char *text = element_indices(sheet_heading(&r->sheet, i), array);
        Element element = {.column = i};
        size_t rank = 0;
        for (char *end; text && *text; text = end, rank++)
            element.indices[rank > 0] = (double)strtoll(text + 1, &end, 10);
        if (rank > 2 || (rank > 0 && r->rank > 0 && rank != r->rank))
            refuse(r->arena, NOWHERE,
                   "--heat needs an array with one index or two, and '%.60s' is not", array);
        if (rank > 0) {
            PUSH(r->arena, r->elements, element);
            r->rank = rank;
        }
    }
}

// For a side that the user left open: an axis of the sweep that is still free, or else the time.
// Long runs under a single axis are thus drawn over the time and that axis.
static size_t choose_side(Reading *r, const char *name, size_t taken, bool prefers_time,
                          Scale *scale) {
    if (name)
        return sheet_require(&r->sheet, name);
    const size_t time =
        r->sheet.time == taken || r->survey.has_one_time ? NOT_FOUND : r->sheet.time;
    for (size_t i = 0; i < r->survey.axes.count && !(prefers_time && time != NOT_FOUND); i++) {
        const SweptColumn *axis = &r->survey.axes.items[i];
        if (axis->column != taken) {
            scale->log |= axis->suits_log_scale && !r->figure->equal_axes;
            return axis->column;
        }
    }
    if (time == NOT_FOUND)
        refuse(r->arena, NOWHERE,
               "--heat needs two columns to draw over, or an array\nsweep over two axes, or name "
               "the columns with -x and -y");
    return time;
}

static void choose_sides(Reading *r, const char *x, const char *y) {
    Figure *figure = r->figure;
    if (r->rank > 0 && (y || (x && r->rank == 2)))
        refuse(r->arena, NOWHERE, "an array is drawn over its own indices\nleave out %s",
               y ? "-y" : "-x");
    if (r->rank > 0 && (figure->y.log || (figure->x.log && r->rank == 2)))
        refuse(r->arena, NOWHERE,
               "an array's indices cannot be on a log axis\n--log c makes the colours logarithmic");
    const char *x_label = "first index", *y_label = r->rank == 2 ? "second index" : "index";
    if (r->rank < 2) {
        const bool prefers_time = r->survey.has_long_runs && r->survey.axes.count + r->rank < 2;
        r->x = choose_side(r, x, y ? sheet_require(&r->sheet, y) : NOT_FOUND, prefers_time,
                           &figure->x);
        r->map->is_along_time = r->x == r->sheet.time;
        x_label = sheet_heading(&r->sheet, r->x);
    }
    if (r->rank == 0) {
        r->y = choose_side(r, y, r->x, false, &figure->y);
        y_label = sheet_heading(&r->sheet, r->y);
    }
    figure->x.label = figure->x.label ? figure->x.label : x_label;
    figure->y.label = figure->y.label ? figure->y.label : y_label;
}

static noreturn void refuse_overlap(const Reading *r) {
    refuse(r->arena, NOWHERE,
           "%s has several values for one place in the heat map\nit can show only two things that "
           "vary: give each other axis one value",
           r->sheet.reader.source->name);
}

static size_t band_at(Reading *r, double y) {
    const char *text = NUMBER_TEXT(y + 0.0); // which makes -0 into 0
    if (!map_has(&r->bands, text, strlen(text))) {
        map_add(r->arena, &r->bands, arena_format(r->arena, "%s", text), r->map->bands.count);
        PUSH(r->arena, r->map->bands, (Band){.y = y});
        PUSH(r->arena, r->runs, r->run);
    }
    return map_find(&r->bands, text, strlen(text));
}

// A cell shows the last row of its run. A run that failed has no last row to show.
static void add_sample(Reading *r, size_t band, double x, size_t column) {
    PlotPoints *samples = &r->map->bands.items[band].samples;
    const bool is_same_run = r->runs.items[band] == r->run,
               has_failed = row_has_failed(&r->survey, &r->sheet);
    if (r->map->is_along_time && !is_same_run)
        refuse_overlap(r);
    if (!r->map->is_along_time && is_same_run && samples->count > 0 &&
        samples->items[samples->count - 1].x == x)
        samples->count--;
    const double value = has_failed && !r->map->is_along_time
                             ? NAN
                             : sheet_coordinate(&r->sheet, column, r->figure->colour.log);
    PUSH(r->arena, *samples, (PlotPoint){x, value});
    r->runs.items[band] = r->run;
}

static void read_row(Reading *r) {
    if (r->survey.runs > 0)
        r->run += starts_run(&r->tracker, &r->sheet);
    else // other files have no runs, and only along the time may a place come twice
        r->run += !r->map->is_along_time && r->rank < 2;
    if (r->rank == 2) { // only the last row is kept
        if (r->run > 1)
            refuse_overlap(r);
        for (size_t i = 0; i < r->map->bands.count; i++)
            r->map->bands.items[i].samples.count = 0;
        for (const Element *e = r->elements.items; e < r->elements.items + r->elements.count; e++)
            add_sample(r, band_at(r, e->indices[1]), e->indices[0], e->column);
        return;
    }
    const double x = sheet_coordinate(&r->sheet, r->x, r->figure->x.log),
                 y = r->rank == 0 ? sheet_coordinate(&r->sheet, r->y, r->figure->y.log) : 0;
    if (isnan(x) || isnan(y))
        return;
    if (r->rank == 0)
        add_sample(r, band_at(r, y), x, r->column);
    for (size_t i = 0; i < r->elements.count; i++)
        add_sample(r, band_at(r, r->elements.items[i].indices[0]), x, r->elements.items[i].column);
}

static bool has_values(const HeatMap *map) {
    for (size_t b = 0; b < map->bands.count; b++)
        for (size_t i = 0; i < map->bands.items[b].samples.count; i++)
            if (!isnan(map->bands.items[b].samples.items[i].y))
                return true;
    return false;
}

static void require_grid(const Reading *r) {
    size_t filled = 0, repeats = 0;
    for (size_t b = 0; b < r->map->bands.count; b++) {
        const PlotPoints samples = r->map->bands.items[b].samples;
        for (size_t i = 1; i < samples.count; i++)
            repeats += samples.items[i - 1].x == samples.items[i].x;
        filled += samples.count;
    }
    // Within a run, an event repeats a time. But a plain table that repeats all has a third
    // variable.
    const bool is_plain = r->rank == 0 && r->survey.runs == 0;
    if (r->rank < 2 && r->x == r->sheet.time ? is_plain && 2 * repeats >= filled : repeats > 0)
        refuse_overlap(r);
    if (r->rank == 0 && !r->map->is_along_time &&
        filled * SPARSEST_GRID < r->map->xs.count * r->map->ys.count)
        refuse(r->arena, NOWHERE,
               "the rows of %s do not lie on a grid\ndraw them as coloured points: -x %.60s -y "
               "%.60s --by %.60s --points",
               r->sheet.reader.source->name, sheet_heading(&r->sheet, r->x),
               sheet_heading(&r->sheet, r->y), sheet_heading(&r->sheet, r->column));
}

void plot_heat(Arena *arena, const Source *csv, const char *name, const char *x, const char *y,
               Figure *figure) {
    Reading r = {.arena = arena, .figure = figure, .map = NEW(arena, HeatMap, 1)};
    sheet_open(arena, &r.sheet, csv);
    r.survey = sweep_survey(&r.sheet);
    r.column = sheet_find(&r.sheet, name);
    if (r.column == NOT_FOUND || strcmp(sheet_heading(&r.sheet, r.column), name) != 0)
        find_elements(&r, name);
    if (r.rank == 0)
        r.column = sheet_require(&r.sheet, name);
    choose_sides(&r, x, y);

    figure->colour.label = name;
    for (; csv_next(&r.sheet.reader); r.rows++) {
        read_row(&r);
        if (r.rank == 2 && r.sheet.time != NOT_FOUND)
            figure->colour.label = arena_format(arena, "%s at t = %.6g", name,
                                                sheet_coordinate(&r.sheet, r.sheet.time, false));
    }
    if (r.survey.runs > 0 && r.survey.failed_runs == r.survey.runs && !has_values(r.map))
        refuse(arena, NOWHERE, "there is nothing to draw: no run in %s has the status ok",
               csv->name);
    sheet_finish(&r.sheet, r.rows, has_values(r.map));
    heat_map_complete(arena, r.map, figure);
    require_grid(&r);
    const double aspect = (figure->y.high - figure->y.low) / (figure->x.high - figure->x.low);
    if (figure->equal_axes && larger(aspect, 1 / aspect) >= LARGEST_ASPECT)
        refuse(arena, NOWHERE,
               "with --equal, one side of this map would be %.3g times the other\nleave it out",
               larger(aspect, 1 / aspect));
    if (r.survey.failed_runs > 0)
        warn(arena, NOWHERE, "%zu of %zu runs failed, and leave blanks", r.survey.failed_runs,
             r.survey.runs);
}
