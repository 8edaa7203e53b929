#include "fuzz.h"
#include "io/encoding.h"
#include "study/run/diagnosis.h"
#include "study/runner/runner.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>

// Enough to meet the events and the rows of tables in the seeds.
enum { STEPS = 16 };

Config *frame_config(Inputs *inputs, const char *text) {
    return config_parse(inputs, decode_text(inputs->arena, "frame", text, strlen(text)), NULL, 0);
}

static void take_steps(Runner *runner, bool interpreted) {
    runner->setup.interpreted = interpreted;
    runner_start(runner);
    for (int i = 0; i < STEPS && trajectory_next(&runner->run.trajectory) == NEXT_POINT; i++)
        continue;
    if (run_failure(&runner->run)->cause)
        failure_explain(&runner->run, &(Error){STATUS_OK});
}

void compare_first_steps(Config *config) {
    Runner *runner = runner_for_config(config);
    const Point *point = &runner->run.trajectory.point;
    const size_t n = runner->run.evaluator.system.size;
    take_steps(runner, runner->setup.interpreted);
    const double t = point->t, *y = arena_copy(config->inputs->arena, point->y, n, sizeof *y);
    take_steps(runner, true);
    if (point->t != t || memcmp(y, point->y, n * sizeof *y) != 0)
        abort();
}

typedef struct {
    Arena *arena;
    const char *bytes;
    size_t count;
} Sample;

static void run(void *context) {
    const Sample *sample = context;
    Inputs inputs = {.arena = sample->arena};
    inputs_allow(&inputs, MAX_CONFIG_BYTES);
    const char *bytes = arena_text(sample->arena, sample->bytes, sample->count);
    fuzz(&inputs, decode_text(sample->arena, "sample", bytes, sample->count));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    gsl_set_error_handler_off();
    Sample sample = {arena_create(), (const char *)data, size};
    Error error;
    if (!arena_try(sample.arena, run, &sample, &error) && error.place.source) {
        // The caret must land on the line that is shown.
        const Location at = place_locate(error.place);
        if (at.column > at.length || error.status != STATUS_BAD_INPUT)
            abort();
    }
    arena_destroy(sample.arena);
    return 0;
}
