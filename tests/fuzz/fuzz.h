// What the fuzzers share. Each defines `fuzz`, for which a refusal is a right answer.
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "config/config.h"

void fuzz(Inputs *inputs, const Source *source);

// A config of the fuzzer's own, into which it puts its sample.
Config *frame_config(Inputs *inputs, const char *text);
// Takes a run's first steps as machine code and interpreted. Aborts unless they agree to the bit.
void compare_first_steps(Config *config);

#endif
