// Draws curves by running gnuplot. No shell is involved, gnuplot never sees a file's name, and
// every byte of a label reaches it as an escape, so no text can become a command.
#ifndef PLOT_GNUPLOT_H
#define PLOT_GNUPLOT_H

#include "base/list.h"

typedef enum { PICTURE_PNG, PICTURE_SVG, PICTURE_PDF, PICTURE_TEXT } PictureFormat;

typedef struct {
    const char *title;
    Numbers points; // x and y in turn; NaN breaks the line
} Curve;

typedef struct {
    PictureFormat format;
    const char *title, *x_label, *y_label; // the title may be NULL
    bool log_x, log_y, points;
    Curve *curves; // none of them empty
    size_t curve_count;
} Figure;

// Drops points that would make no visible difference.
void figure_thin(Figure *figure);

// The picture goes to `descriptor`. Raises STATUS_SYSTEM if gnuplot is missing or fails.
void gnuplot_draw(Arena *arena, const Figure *figure, int descriptor);

#endif
