// Evenly spaced numbers that come out as a person would write them: 3 * 0.1 is 0.3.
#ifndef BASE_GRID_H
#define BASE_GRID_H

#include <math.h>
#include <stddef.h>

typedef struct {
    double start, spacing;
    // Where both are short decimals, they are whole numbers over a power of ten. Otherwise that
    // power is 0.
    double whole_start, whole_spacing, power;
} Grid;

Grid grid_create(double start, double spacing);

// The numerator is exact, so the one division rounds the true decimal correctly.
static inline double grid_at(const Grid *grid, double position) {
    double whole = grid->whole_start + position * grid->whole_spacing;
    return grid->power > 0 && fabs(whole) < 0x1p53 ? whole / grid->power
                                                   : grid->start + position * grid->spacing;
}

// A listed, linear or geometric sequence; the last two take no memory, however long.
typedef struct {
    enum { SERIES_LISTED, SERIES_LINEAR, SERIES_GEOMETRIC } kind;
    size_t count;
    double first, last;
    const double *listed;
} Series;

double series_at(const Series *series, size_t index);

#endif
