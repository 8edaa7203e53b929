// Draws a figure by running gnuplot. No shell is involved, and gnuplot never sees a file's name.
#ifndef PLOT_GNUPLOT_H
#define PLOT_GNUPLOT_H

#include "io/stream.h"
#include "plot/figure.h"

// By the ending of a file's name; text if there is no file.
PictureFormat picture_format(Arena *arena, const char *path);

// A picture in text takes the size of `terminal`, if that descriptor is one. Raises STATUS_SYSTEM
// if gnuplot is missing or fails.
void gnuplot_draw(Arena *arena, const Figure *figure, Stream *picture, int terminal);

#endif
