// What is to be drawn.
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include "base/list.h"

typedef enum { PICTURE_PNG, PICTURE_SVG, PICTURE_PDF, PICTURE_TEXT } PictureFormat;

typedef struct {
    const char *title;
    Numbers points; // x and y in turn; NaN breaks the line
    Numbers marks;  // likewise, drawn as points in the curve's colour; may be empty
} Curve;

typedef struct {
    PictureFormat format;
    const char *title, *x_label, *y_label; // the title may be NULL
    bool log_x, log_y, points;
    Curve *curves; // none of them empty
    size_t curve_count;
} Figure;

#endif
