// An axis or a colour bar.
#ifndef PLOT_SCALE_H
#define PLOT_SCALE_H

#include "base/list.h"

#include <math.h>

// gnuplot takes half the largest double for undefined, and a range needs room below that. On
// a log scale, the inverse is the least.
#define LARGEST_DRAWN 1e307

typedef struct {
    const char *label;
    bool log;
    double low, high; // for a heat map or a colour bar
} Scale;

// Where a value lies along the scale, and back.
static inline double scale_position(const Scale *scale, double value) {
    return scale->log ? log(value) : value;
}
static inline double scale_value(const Scale *scale, double position) {
    return scale->log ? exp(position) : position;
}

// Sets the range, with a margin at each end that is a fraction of it. A single value gets some
// room.
void scale_cover(Scale *scale, double low, double high, double margin);

// What the ticks count from: 0, or a round number nearby if the range is tiny beside the values,
// as that of a conserved energy is.
double scale_origin(const Scale *scale);

// For qsort, on items that begin with a double.
int by_leading_number(const void *a, const void *b);
// Sorts numbers, none of them NaN, and drops the repeats.
void keep_distinct(Numbers *numbers);

// Whether sorted, distinct values lie more evenly on a log scale, as those of geomspace do.
bool suits_log_scale(Numbers values);

#endif
