// Equations, through the compiler and a few steps of the solver. They may use the parameters k, N
// and dose, and the tables f, g and h. Events change the dose.
#include "fuzz.h"

static const char frame[] =
    "parameters = { k = 2; N = 20; dose = 1; }; initial = { * = 0.5; }; t_end = 1;"
    "tables = { f = { x = [0, 0.01, 0.01, 1]; y = [0, 1, 2, 0]; };"
    "  g = { x = [0, 0.5, 0.51, 1]; y = [0, 1, 3, 4]; between = \"cubic\"; outside = \"hold\"; };"
    "  h = { x = [0, 0.01, 0.02]; y = [1, 0, 1]; between = \"hold\"; outside = \"repeat\"; }; };";

static const char events[] = "events = ({ at = 0.001; every = 0.3; set = \"dose = 2*dose\"; },"
                             "  { when = \"dose > 1\"; delay = 0.001; set = \"dose = 0\"; });";

void fuzz(Inputs *inputs, const Source *source) {
    static const char *const solvers[] = {"", "method = \"rodas5p\";", "method = \"bdf\";",
                                          "step = 0.1;"};
    Config *config = frame_config(inputs, arena_format(inputs->arena, "%s %s %s", frame,
                                                       solvers[source->length % COUNT_OF(solvers)],
                                                       strstr(source->text, "dose") ? events : ""));
    Value equations = {VALUE_TEXT, .place = {source, 0}, .text = source};
    config_override(config, &(Override){KEY_EQUATIONS, NULL, equations.place, &equations},
                    LAYER_FILE);
    compare_first_steps(config);
}
