// gnuplot's script for curves: where the panels, the legend and the colour bar go.
#ifndef PLOT_PANEL_SCRIPT_H
#define PLOT_PANEL_SCRIPT_H

#include "plot/script.h"

void write_panel_script(Stream *script, const Figure *figure, Canvas canvas);

#endif
