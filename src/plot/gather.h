// From a CSV to the curves of a figure.
#ifndef PLOT_GATHER_H
#define PLOT_GATHER_H

#include "config/value.h"
#include "plot/figure.h"

typedef struct {
    const char *x, *by; // or NULL
    const Value *y;     // names between commas, or NULL for every column of numbers
} PlotColumns;

// Fills in the figure's curves and labels. Refuses a table that leaves nothing to draw.
void plot_gather(Arena *arena, const Source *csv, PlotColumns columns, Figure *figure);

#endif
