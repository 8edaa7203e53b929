// What a fit may give a value to: a parameter, or a state's initial value.
#ifndef STUDY_FIT_INPUTS_H
#define STUDY_FIT_INPUTS_H

#include "problem/problem.h"

// Where two names lead to one state, as a concentration and its amount do, the later layer wins.
enum { LAYER_FIT = LAYER_COMMAND_LINE + 1 };

typedef struct {
    KeyId key; // KEY_PARAMETERS or KEY_INITIAL
    const char *member;
    const char *label; // k, or initial.x
    Place place;
} ModelInput;

// The name of one state or helper as a column is headed, or NULL. With `any_case`, a name that
// differs only in letter case serves, if just one does.
const char *variable_named(const Problem *problem, const char *name, bool any_case);
bool input_named(const Problem *problem, const char *name, bool any_case, ModelInput *input);

// Gives the input a number of its own in `config`, and returns where that is kept.
double *input_claim(Arena *arena, Config *config, const ModelInput *input, double number);

#endif
