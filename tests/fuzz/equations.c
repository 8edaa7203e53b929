// Equations, through the compiler and a few steps of the solver: as machine code and interpreted,
// which must agree to the bit.
#include "fuzz.h"
#include "study/run/diagnosis.h"
#include "study/run/runner.h"

#include <stdlib.h>

enum { STEPS = 8 };

static void take_steps(Runner *runner, bool interpreted) {
    runner->setup.interpreted = interpreted;
    runner_start(runner);
    for (int i = 0; i < STEPS && trajectory_next(&runner->trajectory); i++)
        continue;
    if (trajectory_failure(&runner->trajectory)->cause)
        failure_explain(runner, &(Error){STATUS_OK});
}

void fuzz(Inputs *inputs, const Source *source) {
    static const char *const frames[] = {
        "parameters = { k = 2; N = 20; }; initial = { * = 0.5; }; t_end = 1;",
        "parameters = { k = 2; N = 20; }; initial = { * = 0.5; }; t_end = 1; method = \"rodas5p\";",
        "parameters = { k = 2; N = 20; }; initial = { * = 0.5; }; t_end = 1; method = \"bdf\";"};
    const char *frame = frames[strlen(source->text) % COUNT_OF(frames)];
    Config *config =
        config_parse(inputs, input_decode(inputs->arena, "frame", frame, strlen(frame)), NULL, 0);
    Value equations = {VALUE_TEXT, .place = {source, 0}, .text = source};
    config_override(config, &(Override){KEY_EQUATIONS, NULL, equations.place, &equations},
                    LAYER_FILE);
    Runner *runner = runner_for_config(config);
    const Point *point = &runner->trajectory.point;
    const size_t n = runner->evaluator.system.size;
    take_steps(runner, false);
    const double t = point->t, *y = arena_copy(inputs->arena, point->y, n, sizeof *y);
    take_steps(runner, true);
    if (point->t != t || memcmp(y, point->y, n * sizeof *y) != 0)
        abort();
}
