// The numbers to be drawn, with what tells one curve from another.
#ifndef PLOT_CURVE_H
#define PLOT_CURVE_H

#include "base/list.h"

typedef struct {
    double x, y;
} PlotPoint;

typedef LIST(PlotPoint) PlotPoints;

// What all the rows of a curve share, such as r = 10 or method = be.
typedef struct {
    const char *name;
    double value;     // NaN if it is not a number,
    const char *text; // but this
} Condition;

typedef struct {
    const char *column;
    const Condition *conditions;
    size_t condition_count;
    const char *file; // NULL if there is only one, and "" for standard input
    // Which of the files that are drawn as lines, or as points, it is from. A model and its
    // measurements have the same rank, and so the same colour.
    size_t rank;
    bool as_points;
    PlotPoints points; // NaN breaks the line
} Curve;

typedef LIST(Curve) Curves;

#endif
