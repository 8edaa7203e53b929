// What a fit may give a value to: a parameter, or a state's initial value.
#ifndef STUDY_FIT_INPUTS_H
#define STUDY_FIT_INPUTS_H

#include "problem/problem.h"

// Above every other layer, so a fitted concentration overrides the same state given as an amount.
enum { LAYER_FIT = LAYER_COMMAND_LINE + 1 };

typedef struct {
    KeyId key; // KEY_PARAMETERS or KEY_INITIAL
    const char *member;
    const char *label; // k, or initial.x
    Place place;
} ModelInput;

// The model's spelling of one state or helper, such as u_3 for u[3], or NULL. With `any_case`,
// letter case is ignored, provided that only one name then matches.
const char *variable_named(const Problem *problem, const char *name, bool any_case);
bool input_named(const Problem *problem, const char *name, bool any_case, ModelInput *input);

// Gives the input a number of its own in `config`, and returns where that is kept.
double *input_claim(Arena *arena, Config *config, const ModelInput *input, double number);

#endif
