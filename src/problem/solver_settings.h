// The rules by which the solver's keys depend on each other.
#ifndef PROBLEM_SOLVER_SETTINGS_H
#define PROBLEM_SOLVER_SETTINGS_H

#include "problem/setup.h"

typedef struct {
    const Method *method;
    const Control *control;
} MethodChoice;

// Needs no numbers, so it can be known before compiling.
MethodChoice choose_method(Arena *arena, const Config *config);
// What a run of this config needs to be compiled.
CompileOptions options_for_method(const Config *config, MethodChoice choice);
// Evaluates and checks the solver's keys. The parameters must have their values.
void setup_solver(Setup *setup);
// NULL for an explicit method.
const LinearPlan *setup_linear_plan(Setup *setup, const Method *method);
// Whether the method and control in force read this key.
bool setting_applies(const Settings *settings, KeyId key);
// Warns of settings that have no effect, or not the one the user may expect.
void setup_warn(const Setup *setup);

#endif
