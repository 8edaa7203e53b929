// A file of points as axes: a column for each key, a row for each point.
#ifndef PROBLEM_POINTS_H
#define PROBLEM_POINTS_H

#include "problem/axis.h"
#include "problem/problem.h"

// Adds an axis for each column. `config` has the rest of the command line applied.
void points_read(Axes *axes, Config *config, const Source *points);
void points_prepare(Problem *problem, const Axis *axis);

#endif
