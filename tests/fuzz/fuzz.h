// What the fuzzers share. Each defines `fuzz`, for which a refusal is a right answer.
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "io/input.h"

void fuzz(Inputs *inputs, const Source *source);

#endif
