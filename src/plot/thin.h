#ifndef PLOT_THIN_H
#define PLOT_THIN_H

#include "plot/figure.h"

// Makes the traces quicker to draw, in ways that make no visible difference.
void figure_thin(Arena *arena, Figure *figure);

#endif
