#include "load.h"

Runner *load_runner(Arena *arena, const char *file, const char *const *settings) {
    Inputs *inputs = NEW(arena, Inputs, 1);
    inputs->arena = arena;
    inputs_allow(inputs, MAX_CONFIG_BYTES);
    Config *config = config_load(inputs, file, NULL, 0);
    for (; *settings; settings++) {
        const Override override = override_parse(inputs, "-s", KEY_COUNT, *settings);
        config_override(config, &override, LAYER_COMMAND_LINE);
    }
    return runner_for_config(config);
}
