#include "plot/gather.h"

#include "base/numeric.h"
#include "base/spelling.h"
#include "config/override.h"
#include "io/csv_reader.h"

enum { MAX_CURVES = 20000, LONGEST_Y_LABEL = 60 };

typedef struct {
    size_t column;
    bool has_numbers;
    Place first_text; // nowhere while it has had none
} Ordinate;

typedef struct {
    Arena *arena;
    CsvReader reader;
    Figure *figure;
    size_t x, by, status; // columns; the last two may be NOT_FOUND
    LIST(Ordinate) ys;
    bool ys_chosen;
    Map groups;
    LIST(const char *) group_names;
    LIST(Curve) curves; // group by group, one for each y
    size_t rows, off_log_axis, failed_rows;
} Gathering;

static bool is_heading(const void *context, const char *text) {
    (void)context;
    return !is_numeric(text);
}

static const char *heading(const Gathering *g, size_t column) {
    return row_text(&g->reader.header, column);
}

static size_t find_column(const Gathering *g, const char *name) {
    for (size_t i = 0; i < g->reader.header.cells.count; i++)
        if (strcmp(heading(g, i), name) == 0)
            return i;
    return NOT_FOUND;
}

static size_t require_column(const Gathering *g, const char *name) {
    if (find_column(g, name) != NOT_FOUND)
        return find_column(g, name);
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < g->reader.header.cells.count; i++)
        suggestion_offer(&suggestion, heading(g, i));
    refuse(g->arena, csv_place(&g->reader, &g->reader.header, 0), "there is no column '%.60s'\n%s",
           name, suggestion_hint(g->arena, &suggestion, ""));
}

// An array's name stands for its elements, u_1, u_2 and so on.
static void choose_y(Gathering *g, const char *name) {
    const size_t before = g->ys.count, length = strlen(name);
    const bool is_column = find_column(g, name) != NOT_FOUND;
    for (size_t i = 0; !is_column && i < g->reader.header.cells.count; i++)
        if (strncmp(heading(g, i), name, length) == 0 && heading(g, i)[length] == '_' &&
            !heading(g, i)[length + strspn(heading(g, i) + length, "_-0123456789")])
            PUSH(g->arena, g->ys, (Ordinate){.column = i});
    if (g->ys.count == before)
        PUSH(g->arena, g->ys, (Ordinate){.column = require_column(g, name)});
}

static void choose_columns(Gathering *g, PlotColumns columns) {
    if (is_numeric(heading(g, 0)))
        refuse(g->arena, csv_place(&g->reader, &g->reader.header, 0),
               "the CSV has no header line\nplot needs the columns' names; leave out --no-header");
    g->x = columns.x                          ? require_column(g, columns.x)
           : find_column(g, "t") != NOT_FOUND ? find_column(g, "t")
                                              : 0;
    g->by = columns.by ? require_column(g, columns.by) : NOT_FOUND;
    g->status = find_column(g, "run") == 0 ? find_column(g, "status") : NOT_FOUND;
    g->ys_chosen = columns.y;
    if (columns.y) { // a heading may have a comma of its own
        const Value names = find_column(g, columns.y->text->text) == NOT_FOUND
                                ? value_split(g->arena, columns.y)
                                : *columns.y;
        for (size_t i = 0; i < value_count(&names); i++)
            choose_y(g, value_item(&names, i)->text->text);
    }
    // A sweep's run number is not a result.
    for (size_t i = g->status != NOT_FOUND; !columns.y && i < g->reader.header.cells.count; i++)
        if (i != g->x && i != g->by)
            PUSH(g->arena, g->ys, (Ordinate){.column = i});
}

static Curve *curves_of_row(Gathering *g) {
    const char *name = g->by == NOT_FOUND ? "" : row_text(&g->reader.row, g->by);
    size_t group = map_find(&g->groups, name, strlen(name));
    if (group == NOT_FOUND) {
        group = g->group_names.count;
        if ((group + 1) * g->ys.count > MAX_CURVES)
            refuse(g->arena, NOWHERE,
                   "this makes more curves than the limit of %d\nchoose fewer columns with -y, or "
                   "use --points in place of --by",
                   MAX_CURVES);
        PUSH(g->arena, g->group_names, arena_text(g->arena, name, strlen(name)));
        map_add(g->arena, &g->groups, g->group_names.items[group], group);
        for (size_t i = 0; i < g->ys.count; i++)
            PUSH(g->arena, g->curves, (Curve){0});
    }
    return g->curves.items + group * g->ys.count;
}

static bool is_gap(const char *text) {
    return !*text || choice_find((const char *const[]){"nan", "inf", "NA", NULL}, text) >= 0;
}

// NaN for a gap. A column that nobody asked for may be text, as long as all of it is.
static double read_value(Gathering *g, Ordinate *y, bool must_be_numbers, bool log_axis) {
    double value;
    const bool is_number = csv_cell_number(&g->reader, y->column, &value);
    y->has_numbers |= is_number;
    if (!is_number && !y->first_text.source && !is_gap(row_text(&g->reader.row, y->column)))
        y->first_text = csv_place(&g->reader, &g->reader.row, y->column);
    if (y->first_text.source && (must_be_numbers || y->has_numbers))
        csv_refuse(g->arena, y->first_text, heading(g, y->column), "this is not a number",
                   "choose columns of numbers with -x and -y; --by makes a curve for each text");
    g->off_log_axis += is_number && log_axis && value <= 0;
    return is_number && isfinite(value) && (!log_axis || value > 0) ? value : NAN;
}

static void read_row(Gathering *g) {
    Curve *curves = curves_of_row(g);
    const double x = read_value(g, &(Ordinate){.column = g->x}, true, g->figure->log_x);
    for (size_t i = 0; i < g->ys.count; i++) {
        const double y = read_value(g, &g->ys.items[i], g->ys_chosen, g->figure->log_y);
        if (curves[i].points.count == 0 && isnan(x + y))
            continue;
        PUSH(g->arena, curves[i].points, x);
        PUSH(g->arena, curves[i].points, y);
    }
    g->rows++;
    g->failed_rows +=
        g->status != NOT_FOUND && strcmp(row_text(&g->reader.row, g->status), "ok") != 0;
}

static const char *y_label(const Gathering *g, size_t *drawn) {
    Text label = {0};
    for (size_t i = 0; i < g->ys.count; i++) {
        if (!g->ys.items[i].has_numbers)
            continue;
        text_add(g->arena, &label, ++*drawn > 1 ? ", " : "");
        text_add(g->arena, &label, heading(g, g->ys.items[i].column));
    }
    return *drawn > 1 && label.count > LONGEST_Y_LABEL ? "value" : label.items;
}

static void finish_figure(Gathering *g) {
    Figure *figure = g->figure;
    size_t drawn = 0;
    figure->x_label = heading(g, g->x);
    figure->y_label = y_label(g, &drawn);
    figure->curves = g->curves.items;
    for (size_t i = 0; i < g->curves.count; i++) {
        Curve curve = g->curves.items[i];
        const char *y = heading(g, g->ys.items[i % g->ys.count].column);
        curve.title = g->by == NOT_FOUND ? y
                                         : arena_format(g->arena, "%s%s%s = %s", drawn > 1 ? y : "",
                                                        drawn > 1 ? ", " : "", heading(g, g->by),
                                                        g->group_names.items[i / g->ys.count]);
        if (curve.points.count > 0)
            g->curves.items[figure->curve_count++] = curve;
    }
}

void plot_gather(Arena *arena, const Source *csv, PlotColumns columns, Figure *figure) {
    Gathering g = {.arena = arena, .figure = figure};
    csv_open(arena, &g.reader, csv, is_heading, NULL);
    choose_columns(&g, columns);
    if (g.ys.count == 0)
        refuse(arena, NOWHERE, "%s has no column to draw against '%.60s'", csv->name,
               heading(&g, g.x));
    while (csv_next(&g.reader))
        read_row(&g);
    finish_figure(&g);
    if (figure->curve_count == 0)
        refuse(arena, NOWHERE, "there is nothing to draw: %s %s", csv->name,
               g.rows == 0      ? "has a header but no rows"
               : g.off_log_axis ? "has no positive numbers for a log axis"
                                : "has no numbers in these columns");
    if (g.off_log_axis > 0)
        warn(arena, NOWHERE, "%zu values are zero or negative, and are left off the log axis",
             g.off_log_axis);
    if (g.failed_rows > 0)
        warn(arena, NOWHERE, "%zu rows are from runs that failed, and show only how far those came",
             g.failed_rows);
}
