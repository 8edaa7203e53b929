// A value over a plane, known at the samples of horizontal bands.
#ifndef PLOT_HEAT_MAP_H
#define PLOT_HEAT_MAP_H

#include "plot/figure.h"

typedef struct {
    double y;
    PlotPoints samples; // x and the value, which may be NaN
} Band;

typedef struct HeatMap {
    LIST(Band) bands;
    // Along the time, a band is interpolated between its own samples. Along anything else, it has a
    // cell for each x of the whole map.
    bool is_along_time;
    Numbers xs, ys; // distinct and sorted, once the map is complete
} HeatMap;

// Sorts the map, makes it the figure's, and sets the ranges of the scales. There must be a value.
void heat_map_complete(Arena *arena, HeatMap *map, Figure *figure);

// The point at these fractions of the figure's width and height.
PlotPoint heat_map_point(const Figure *figure, double across, double up);
// NaN where there is none.
double heat_map_value(const Figure *figure, PlotPoint point);

#endif
