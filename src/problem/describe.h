// What `befint check` and `befint list` print.
#ifndef PROBLEM_DESCRIBE_H
#define PROBLEM_DESCRIBE_H

#include "io/stream.h"
#include "problem/axes.h"
#include "problem/setup.h"

// The states, parameters and settings in force.
void describe_setup(const Setup *setup, Stream *out);
void describe_axes(const Axes *axes, Stream *out);
// The built-in problems and the methods.
void describe_catalog(Inputs *inputs, Stream *out);

#endif
