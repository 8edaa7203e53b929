// Fills in a setup: the solver's settings, the values of the states, and the times.
#ifndef PROBLEM_RESOLVE_H
#define PROBLEM_RESOLVE_H

#include "problem/setup.h"

// Call after setup_parameters. Evaluates and checks all the rest.
void setup_resolve(Setup *setup);

#endif
