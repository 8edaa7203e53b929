// What is to be drawn, and how.
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include "plot/curve.h"
#include "plot/scale.h"

#include <stdint.h>

typedef enum { PICTURE_PNG, PICTURE_SVG, PICTURE_PDF, PICTURE_TEXT } PictureFormat;

// So many colours can be told apart. More curves than that take theirs from a gradient.
enum { DISTINCT_COLOURS = 7 };

// A curve, once it has a place and a style.
typedef struct {
    PlotPoints points;
    const char *title; // in the legend; NULL for none
    size_t panel, colour, dashes;
    double level; // on the colour bar
    bool as_points;
    bool is_ungrouped; // beside many groups it belongs to none, as measurements beside a sweep
} Trace;

typedef struct {
    // These come from the user. Labels that are NULL are then filled in from the data.
    PictureFormat format;
    const char *title;
    Scale x, y, colour;
    bool equal_axes, wants_panels;

    // A figure has either a heat map, or traces in one or more panels.
    const struct HeatMap *heat_map;
    LIST(Trace) traces;
    LIST(const char *) panels; // their labels
    const char *legend_note;   // NULL if the legend is complete
    size_t colour_count;
    bool has_colour_bar;
} Figure;

typedef struct {
    PlotPoint low, high;
} Extent;

#define ALL_PANELS SIZE_MAX

// Of the traces in a panel.
Extent figure_extent(const Figure *figure, size_t panel);

#endif
