// A config as `befint run` would set it up.
#ifndef BENCH_LOAD_H
#define BENCH_LOAD_H

#include "study/runner/runner.h"

// Each setting is a KEY=VALUE, as after -s; a NULL ends them.
Runner *load_runner(Arena *arena, const char *file, const char *const *settings);

#endif
