// gnuplot's plot command for the traces of one panel, with their data.
#ifndef PLOT_TRACE_SCRIPT_H
#define PLOT_TRACE_SCRIPT_H

#include "plot/script.h"

// Of an entry in the legend, in characters.
enum { LONGEST_TITLE = 50 };

// A single panel comes with its legend.
void write_traces(Stream *script, const Figure *figure, size_t panel);
// A plot of nothing but the legend, which several panels share.
void write_legend(Stream *script, const Figure *figure);

#endif
