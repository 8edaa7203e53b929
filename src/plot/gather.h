// From CSVs to curves.
#ifndef PLOT_GATHER_H
#define PLOT_GATHER_H

#include "plot/figure.h"
#include "plot/selection.h"

typedef struct {
    const Source *csv;
    bool as_points, is_piped;
} PlotFile;

// Also completes the figure's x scale. Refuses a file that leaves nothing to draw.
Curves plot_gather(Arena *arena, const PlotFile *files, size_t count, PlotColumns columns,
                   Figure *figure);

#endif
