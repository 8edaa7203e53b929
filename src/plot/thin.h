#ifndef PLOT_THIN_H
#define PLOT_THIN_H

#include "plot/figure.h"

// Drops points that would make no visible difference.
void figure_thin(Figure *figure);

#endif
