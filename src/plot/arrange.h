// Gives each curve its panel, its colour and its entry in the legend.
#ifndef PLOT_ARRANGE_H
#define PLOT_ARRANGE_H

#include "plot/figure.h"

// Fills in the figure's traces and panels. There must be at least one curve, and none empty.
void figure_arrange(Arena *arena, Curves curves, Figure *figure);

#endif
