// From a CSV to a heat map.
#ifndef PLOT_HEAT_H
#define PLOT_HEAT_H

#include "plot/figure.h"

// `name` is a column, which is drawn over the columns `x` and `y`; or an array, which is drawn over
// its indices. Without `x` or `y`, a sweep's axes or the time stand in.
void plot_heat(Arena *arena, const Source *csv, const char *name, const char *x, const char *y,
               Figure *figure);

#endif
