// Gathers a sweep's axes from its config, the command line and a file of points.
#ifndef PROBLEM_AXES_H
#define PROBLEM_AXES_H

#include "problem/axis.h"
#include "problem/problem.h"

// Finds the axes, applies all else on the command line to `config`, and reads the problem.
// `points` may be NULL.
Problem *axes_read(Axes *axes, Config *config, const Override *overrides, size_t count,
                   const Source *points);
// Evaluates the series, whose ends may depend on the parameters of the first run, and counts.
void axes_count(Axes *axes, const Problem *problem);

#endif
