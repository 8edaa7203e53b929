// A CSV file, as plot reads it, as a table, and then as the points of a sweep.
#include "fuzz.h"
#include "io/table_file.h"
#include "plot/gather.h"
#include "study/sweep/prepare.h"

static void read_for_plot(void *context) {
    void *const *arguments = context;
    plot_gather(arguments[0], arguments[1], (PlotColumns){0}, &(Figure){0});
}

static void read_as_table(void *context) {
    void *const *arguments = context;
    table_file_read(arguments[0], arguments[1], &(TableFormat){.unit = 3600});
}

void fuzz(Inputs *inputs, const Source *source) {
    arena_try(inputs->arena, read_for_plot, (void *[]){inputs->arena, (Source *)source},
              &(Error){STATUS_OK});
    arena_try(inputs->arena, read_as_table, (void *[]){inputs->arena, (Source *)source},
              &(Error){STATUS_OK});
    // A column of tables names files.
    if (strstr(source->text, "tables") && strchr(source->text, '/'))
        return;
    static const char frame[] = "problem = \"lorenz\";";
    sweep_prepare(
        config_parse(inputs, input_decode(inputs->arena, "frame", frame, strlen(frame)), NULL, 0),
        NULL, 0, source);
}
