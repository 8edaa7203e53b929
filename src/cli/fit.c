#include "study/fit/fit.h"
#include "cli/command.h"
#include "cli/message.h"
#include "plot/arrange.h"
#include "plot/gnuplot.h"
#include "problem/option_values.h"
#include "study/fit/curves.h"
#include "study/fit/save.h"
#include "study/fit/solve.h"

enum { MAX_STARTS = 1000000 };

extern const Command fit_command;

// The files beside the table of estimates. They are opened first, so that a long fit is not lost
// to a bad path.
typedef struct {
    Destination *config, *picture;
} Extras;

static void discard_extra(void *context) {
    Destination **open = context;
    if (*open)
        destination_discard(*open);
}

// Unless it has been closed by then, it is discarded just before the arena frees it.
static void open_extra(Invocation *invocation, OptionId id, Destination **open) {
    const char *path = invocation->arguments.last[id];
    if (!path)
        return;
    *open = destination_open(invocation->arena, path, &invocation->inputs.files);
    arena_defer(invocation->arena, discard_extra, open);
}

static const char *last_part(const char *path) {
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

// The files need not exist yet, so their folders and names are compared.
static bool lead_to_one_file(const Destination *a, const Destination *b) {
    struct stat a_folder, b_folder;
    if (!a->file.path || !b->file.path)
        return strcmp(a->name, b->name) == 0;
    return strcmp(last_part(a->file.path), last_part(b->file.path)) == 0 &&
           stat(a->file.folder, &a_folder) == 0 && stat(b->file.folder, &b_folder) == 0 &&
           same_file(file_identity(&a_folder), file_identity(&b_folder));
}

static void require_apart(Arena *arena, OptionId id, const Destination *extra,
                          const Destination *other) {
    if (extra && other && lead_to_one_file(extra, other))
        refuse(arena, NOWHERE, "%s needs a file of its own, not '%.60s'", option_name(id),
               extra->name);
}

static void close_extra(Destination **open, Error *error) {
    Destination *destination = *open;
    *open = NULL;
    if (!destination_close(destination, true))
        error_set(error, STATUS_SYSTEM, NOWHERE, "cannot write %s: %s", destination->name,
                  strerror(destination->error));
}

static Fit *read_fit(Invocation *invocation) {
    Arena *arena = invocation->arena;
    const Arguments *arguments = &invocation->arguments;
    const char *data = arguments->operands.count > 1 ? arguments->operands.items[1] : NULL;
    if (!data || !arguments->last[OPTION_FREE])
        refuse(arena, NOWHERE, "fit needs %s\nfor example: %s",
               data ? "--free, with the values to fit" : "a file of data", fit_command.example);
    if (strcmp(first_operand(invocation), "-") == 0 && strcmp(data, "-") == 0)
        refuse(arena, NOWHERE, "the config and the data cannot both come from standard input");
    Config *config = load_file(invocation);
    apply_overrides(invocation, config);
    const Words lists = arguments_of(arena, arguments, OPTION_FREE);
    inputs_allow(&invocation->inputs, MAX_CSV_BYTES);
    return fit_prepare(config, input_read(&invocation->inputs, data, NOWHERE), lists.items,
                       lists.count, !arguments->last[OPTION_NO_LANES]);
}

typedef struct {
    const Fit *fit;
    const double *values;
    PictureFormat format;
    Monitor monitor;
    Destination *destination;
} Drawing;

static void draw(void *context) {
    const Drawing *d = context;
    Figure figure = {d->format, .x.label = "t"};
    figure_arrange(d->fit->arena, fit_curves(d->fit, d->values, d->monitor), &figure);
    gnuplot_draw(d->fit->arena, &figure, &d->destination->stream, d->destination->descriptor);
}

static void run(Invocation *invocation) {
    Arena *arena = invocation->arena;
    const char *const *given = invocation->arguments.last;
    const FitOptions chosen = {
        given[OPTION_STARTS] ? option_count(arena, "--starts", given[OPTION_STARTS], 0, MAX_STARTS)
                             : 0,
        thread_count(invocation), wants_verdict(invocation)};
    const PictureFormat format = picture_format(arena, given[OPTION_PLOT]);
    const Fit *fit = read_fit(invocation);
    Extras *extras = NEW(arena, Extras, 1);
    open_extra(invocation, OPTION_SAVE, &extras->config);
    open_extra(invocation, OPTION_PLOT, &extras->picture);

    Stream *out = begin_output(invocation, NULL);
    require_apart(arena, OPTION_SAVE, extras->config, invocation->destination);
    require_apart(arena, OPTION_PLOT, extras->picture, invocation->destination);
    require_apart(arena, OPTION_PLOT, extras->picture, extras->config);
    catch_interrupts_always();
    const Monitor monitor = begin_monitoring(invocation, false);
    Solution solution = fit_solve(fit, chosen, monitor);
    Error *error = &solution.result.error;
    meter_clear(&invocation->meter);
    if (!solution.values)
        arena_raise(arena, error);
    solution_write_csv(fit, &solution, out, wants_header(invocation));
    if (chosen.starts > 0 && !given[OPTION_QUIET] && !was_interrupted())
        print_note(
            "%zu of %zu starts reached the best sum of squares, %.6g%s", solution.starts_at_best,
            chosen.starts + 1, solution.result.sum_of_squares,
            solution.starts_failed
                ? arena_format(arena, "; at %zu the model could not be run", solution.starts_failed)
                : "");
    if (extras->config) {
        fit_save(fit, solution.values, given[OPTION_SAVE], &extras->config->stream);
        close_extra(&extras->config, error);
    }
    // The estimates stand even if gnuplot fails.
    if (extras->picture && !was_interrupted() &&
        arena_try(arena, draw, &(Drawing){fit, solution.values, format, monitor, extras->picture},
                  error) &&
        !was_interrupted())
        close_extra(&extras->picture, error);
    end_output(invocation, &solution.result, true);
}

const Command fit_command = {
    .name = "fit",
    .operand = "FILE DATA.csv",
    .summary = "Fit parameters and initial values to measurements",
    .details =
        "The values in FILE are the start. The data has a column t, and one for each observed "
        "state\n"
        "or helper. sd.NAME gives standard deviations; a column named after a parameter, or\n"
        "initial.NAME, tells experiments apart.\n",
    .example = "befint run lorenz | befint fit lorenz - -p r=10 --free r=1..50,initial.x",
    .options = TAKES_OVERRIDES | TAKES_CSV_OPTIONS | TAKES(OPTION_STATS) | TAKES(OPTION_FREE) |
               TAKES(OPTION_STARTS) | TAKES(OPTION_SAVE) | TAKES(OPTION_PLOT) | TAKES(OPTION_JOBS) |
               TAKES(OPTION_NO_LANES),
    .run = run,
};
