#include "base/spelling.h"
#include "cli/command.h"
#include "plot/gather.h"
#include "plot/gnuplot.h"
#include "plot/thin.h"

#include <unistd.h>

extern const Command plot_command;

static void run(Invocation *invocation) {
    static const char *const log_axes[] = {"x", "y", "xy", NULL};
    Arena *arena = invocation->arena;
    const char *const *given = invocation->arguments.last, *path = invocation->arguments.operand;
    const int log = given[OPTION_LOG] ? 1 + choice_require(arena, NOWHERE, "value of --log",
                                                           log_axes, given[OPTION_LOG])
                                      : 0;
    Figure figure = {picture_format(arena, given[OPTION_OUTPUT]), given[OPTION_TITLE],
                     .log_x = log & 1, .log_y = log & 2, .points = given[OPTION_POINTS]};
    if (!path && isatty(STDIN_FILENO))
        refuse(arena, NOWHERE, "plot needs a CSV: name a file, or pipe one in\nfor example: %s",
               plot_command.example);

    Text names = {0};
    for (size_t i = 0; i < invocation->arguments.given.count; i++) {
        if (invocation->arguments.given.items[i].id == OPTION_Y) {
            text_add(arena, &names, names.count ? "," : "");
            text_add(arena, &names, invocation->arguments.given.items[i].argument);
        }
    }
    const Value text = value_from_option(arena, "-y", names.count ? names.items : "");
    inputs_allow(&invocation->inputs, MAX_CSV_BYTES);
    plot_gather(arena, input_read(&invocation->inputs, path ? path : "-", NOWHERE),
                (PlotColumns){given[OPTION_X], given[OPTION_BY], names.count ? &text : NULL},
                &figure);

    figure_thin(&figure);
    Stream *out = begin_output(invocation, NULL);
    gnuplot_draw(arena, &figure, out, invocation->destination->descriptor);
    // Ctrl-C reaches gnuplot too, which may then stop short without saying so.
    end_output(invocation, &(Result){0}, !was_interrupted());
}

const Command plot_command = {
    .name = "plot",
    .operand = "[CSV]",
    .summary = "Draw a CSV through gnuplot",
    .details =
        "It reads standard input if no file is named. The picture goes to the terminal, or with\n"
        "-o to a file that ends in .png, .svg, .pdf or .txt.\n",
    .example = "befint run lorenz | befint plot -x x -y z -o lorenz.png",
    .options = TAKES(OPTION_OUTPUT) | TAKES(OPTION_X) | TAKES(OPTION_Y) | TAKES(OPTION_BY) |
               TAKES(OPTION_POINTS) | TAKES(OPTION_LOG) | TAKES(OPTION_TITLE),
    .run = run,
};
