// Equations, through the compiler and a few steps of the solver.
#include "fuzz.h"
#include "study/run/diagnosis.h"
#include "study/run/runner.h"

enum { STEPS = 8 };

void fuzz(Inputs *inputs, const Source *source) {
    static const char frame[] =
        "parameters = { k = 2; N = 20; }; initial = { * = 0.5; }; t_end = 1;";
    Config *config =
        config_parse(inputs, input_decode(inputs->arena, "frame", frame, strlen(frame)), NULL, 0);
    Value equations = {VALUE_TEXT, .place = {source, 0}, .text = source};
    config_override(config, &(Override){KEY_EQUATIONS, NULL, equations.place, &equations},
                    LAYER_FILE);
    Runner *runner = runner_for_config(config);
    runner_start(runner);
    for (int i = 0; i < STEPS && trajectory_next(&runner->trajectory); i++)
        continue;
    if (trajectory_failure(&runner->trajectory)->cause)
        failure_explain(runner, &(Error){STATUS_OK});
}
