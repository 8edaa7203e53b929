// A config file, as far as a run's first step and a sweep's first run.
#include "fuzz.h"
#include "study/run/runner.h"
#include "study/sweep/prepare.h"

// Only names in the fuzzer's own empty folder may be opened.
static bool could_name_a_path(const char *text) {
    return strpbrk(text, "/\\") &&
           (strchr(text, '@') || strstr(text, "problem") || strstr(text, "tables"));
}

void fuzz(Inputs *inputs, const Source *source) {
    if (could_name_a_path(source->text))
        return;
    Config *config = config_parse(inputs, source, NULL, 0);
    if (config_value(config, KEY_SWEEP))
        sweep_prepare(config, NULL, 0, NULL);
    else
        runner_start(runner_for_config(config));
}
