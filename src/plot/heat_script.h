// gnuplot's script for a heat map, with its data.
#ifndef PLOT_HEAT_SCRIPT_H
#define PLOT_HEAT_SCRIPT_H

#include "plot/script.h"

void write_heat_script(Stream *script, const Figure *figure, Canvas canvas);

#endif
