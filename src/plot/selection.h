// Which columns of each CSV are drawn, and which of them divide its rows into curves.
#ifndef PLOT_SELECTION_H
#define PLOT_SELECTION_H

#include "config/value.h"
#include "plot/survey.h"

// Beyond this, gnuplot takes minutes.
enum { MAX_CURVES = 20000 };

// What the user asked for. Each may be NULL.
typedef struct {
    const char *x, *by;
    const Value *y; // names between commas
} PlotColumns;

typedef LIST(size_t) ColumnList;

typedef struct {
    Survey survey;
    size_t x, by; // the second may be NOT_FOUND
    ColumnList ys;
    // Rows that agree in all of `keys` make one curve. The first `label_count` are its conditions.
    ColumnList keys;
    size_t label_count;
    bool as_points;     // the rows have no order that a line could follow
    bool is_along_axis; // x is an axis of a sweep, and each run gives one point
    bool suits_log_x;
} Selection;

// One for each sheet. A name needs to be in only one of them, but each must have something to draw.
Selection *select_columns(const Sheet *sheets, size_t count, PlotColumns asked);

#endif
