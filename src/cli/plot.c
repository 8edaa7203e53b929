#include "base/spelling.h"
#include "cli/command.h"
#include "plot/arrange.h"
#include "plot/gather.h"
#include "plot/gnuplot.h"
#include "plot/heat.h"
#include "plot/thin.h"

#include <unistd.h>

extern const Command plot_command;

typedef LIST(PlotFile) PlotFiles;

static Figure read_style(const Invocation *invocation) {
    static const char *const log_scales[] = {"x", "y", "xy", "c", "xc", "yc", "xyc", NULL};
    Arena *arena = invocation->arena;
    const char *const *given = invocation->arguments.last;
    const char *log = given[OPTION_LOG]
                          ? log_scales[choice_require(arena, NOWHERE, "value of --log", log_scales,
                                                      given[OPTION_LOG])]
                          : "";
    if (given[OPTION_EQUAL] && (given[OPTION_PANELS] || strpbrk(log, "xy")))
        refuse(arena, NOWHERE, "--equal does not go with %s",
               given[OPTION_PANELS] ? "--panels" : "a log axis");
    return (Figure){picture_format(arena, given[OPTION_OUTPUT]),
                    given[OPTION_TITLE],
                    .x = {given[OPTION_X_LABEL], .log = strchr(log, 'x')},
                    .y = {given[OPTION_Y_LABEL], .log = strchr(log, 'y')},
                    .colour.log = strchr(log, 'c'),
                    .equal_axes = given[OPTION_EQUAL],
                    .wants_panels = given[OPTION_PANELS]};
}

static PlotFiles read_files(Invocation *invocation) {
    Arena *arena = invocation->arena;
    const Words data = arguments_of(arena, &invocation->arguments, OPTION_DATA);
    Words paths = invocation->arguments.operands;
    if (paths.count == 0 && isatty(STDIN_FILENO) && data.count == 0)
        refuse(arena, NOWHERE, "plot needs a CSV: name a file, or pipe one in\nfor example: %s",
               plot_command.example);
    if (paths.count == 0 && !isatty(STDIN_FILENO))
        PUSH(arena, paths, "-");
    PlotFiles files = {0};
    size_t from_standard_input = 0;
    for (size_t i = 0; i < paths.count + data.count; i++) {
        const bool is_data = i >= paths.count;
        const char *path = is_data ? data.items[i - paths.count] : paths.items[i];
        if (strcmp(path, "-") == 0 && from_standard_input++ > 0)
            refuse(arena, NOWHERE, "only one CSV can come from standard input");
        inputs_allow(&invocation->inputs, MAX_CSV_BYTES);
        const PlotFile file = {input_read(&invocation->inputs, path, NOWHERE),
                               is_data || invocation->arguments.last[OPTION_POINTS],
                               strcmp(path, "-") == 0};
        PUSH(arena, files, file);
    }
    return files;
}

static void gather_curves(Invocation *invocation, Figure *figure) {
    Arena *arena = invocation->arena;
    const char *const *given = invocation->arguments.last;
    const Words lists = arguments_of(arena, &invocation->arguments, OPTION_Y);
    const char *names = "";
    for (size_t i = 0; i < lists.count; i++)
        names = arena_format(arena, "%s%s%s", names, i ? "," : "", lists.items[i]);
    const Value text = value_from_option(arena, "-y", names);
    const PlotColumns columns = {given[OPTION_X], given[OPTION_BY], lists.count ? &text : NULL};
    const PlotFiles files = read_files(invocation);
    figure_arrange(arena, plot_gather(arena, files.items, files.count, columns, figure), figure);
    figure_thin(arena, figure);
    if (figure->colour.log && !figure->has_colour_bar)
        warn(arena, NOWHERE, "the c of --log is ignored, since this picture has no colour bar");
}

static void gather_heat_map(Invocation *invocation, Figure *figure) {
    static const OptionId for_curves[] = {OPTION_BY, OPTION_DATA, OPTION_POINTS, OPTION_PANELS};
    Arena *arena = invocation->arena;
    const char *const *given = invocation->arguments.last;
    for (size_t i = 0; i < COUNT_OF(for_curves); i++)
        if (given[for_curves[i]])
            refuse(arena, NOWHERE, "%s is for curves, and does not go with --heat",
                   option_name(for_curves[i]));
    if (invocation->arguments.operands.count > 1)
        refuse(arena, NOWHERE, "--heat draws one CSV, not %zu",
               invocation->arguments.operands.count);
    plot_heat(arena, read_files(invocation).items->csv, given[OPTION_HEAT], given[OPTION_X],
              given[OPTION_Y], figure);
}

static void run(Invocation *invocation) {
    Figure figure = read_style(invocation);
    (invocation->arguments.last[OPTION_HEAT] ? gather_heat_map : gather_curves)(invocation,
                                                                                &figure);
    Stream *out = begin_output(invocation, NULL);
    gnuplot_draw(invocation->arena, &figure, out, invocation->destination->descriptor);
    // Ctrl-C reaches gnuplot too, which may then stop short without saying so.
    end_output(invocation, &(Result){0}, !was_interrupted());
}

const Command plot_command = {
    .name = "plot",
    .operand = "[CSV]...",
    .summary = "Draw CSVs through gnuplot: curves, points or a heat map",
    .details =
        "It reads standard input if no file is named, or for -. The picture goes to the terminal,\n"
        "or with -o to a file that ends in .png, .svg, .pdf or .txt.\n",
    .example = "befint run lorenz | befint plot -x x -y z -o lorenz.png",
    .options = TAKES(OPTION_OUTPUT) | TAKES(OPTION_X) | TAKES(OPTION_Y) | TAKES(OPTION_BY) |
               TAKES(OPTION_HEAT) | TAKES(OPTION_DATA) | TAKES(OPTION_POINTS) |
               TAKES(OPTION_PANELS) | TAKES(OPTION_EQUAL) | TAKES(OPTION_LOG) |
               TAKES(OPTION_TITLE) | TAKES(OPTION_X_LABEL) | TAKES(OPTION_Y_LABEL),
    .run = run,
};
