// The value of an option that belongs to no model: a constant, a list of them, or a series.
#ifndef PROBLEM_OPTION_VALUES_H
#define PROBLEM_OPTION_VALUES_H

#include "base/grid.h"
#include "config/value.h"

Series option_series(Arena *arena, const char *option, const char *argument);
double option_number(Arena *arena, const char *option, const char *argument);
size_t option_count(Arena *arena, const char *option, const char *argument, size_t least,
                    size_t most);

#endif
