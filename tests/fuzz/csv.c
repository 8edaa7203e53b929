// A CSV file, as plot reads it, as a table, and then as the points of a sweep.
#include "code/table.h"
#include "fuzz.h"
#include "io/table_file.h"
#include "plot/arrange.h"
#include "plot/gather.h"
#include "plot/heat.h"
#include "plot/heat_map.h"
#include "plot/thin.h"
#include "study/sweep/prepare.h"

typedef struct {
    Arena *arena;
    const Source *source;
    const TableFormat *format;
} Reading;

static void read_for_plot(void *context) {
    const Reading *r = context;
    const PlotFile files[] = {{.csv = r->source}, {.csv = r->source, .as_points = true}};
    Figure figure = {0};
    figure_arrange(r->arena,
                   plot_gather(r->arena, files, COUNT_OF(files), (PlotColumns){0}, &figure),
                   &figure);
    figure_thin(r->arena, &figure);
}

static void read_as_heat_map(void *context) {
    const Reading *r = context;
    Figure figure = {0};
    plot_heat(r->arena, r->source, "u", NULL, NULL, &figure);
    for (int i = 0; i < 8; i++)
        heat_map_value(&figure, heat_map_point(&figure, (i + 0.5) / 8, (i + 0.5) / 8));
}

static void read_as_table(void *context) {
    const Reading *r = context;
    const TableRows rows = table_file_read(r->arena, r->source, r->format);
    table_create(r->arena, "f", BETWEEN_CUBIC, OUTSIDE_HOLD, rows.x.items, rows.y.items,
                 rows.x.count);
}

void fuzz(Inputs *inputs, const Source *source) {
    static const TableFormat formats[] = {{.unit = 0},
                                          {.unit = 3600},
                                          {.x.text = "t", .y.text = "flow", .unit = 86400},
                                          {.y.text = "flow", .headings_are_inherited = true}};
    arena_try(inputs->arena, read_for_plot, &(Reading){inputs->arena, source, NULL},
              &(Error){STATUS_OK});
    arena_try(inputs->arena, read_as_heat_map, &(Reading){inputs->arena, source, NULL},
              &(Error){STATUS_OK});
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        arena_try(inputs->arena, read_as_table, &(Reading){inputs->arena, source, &formats[i]},
                  &(Error){STATUS_OK});
    // A column of tables names files.
    if (strstr(source->text, "tables") && strchr(source->text, '/'))
        return;
    sweep_prepare(frame_config(inputs, "problem = \"lorenz\";"), NULL, 0, source);
}
