// The value of a formula at a point where it is 0/0, or zero times infinity, but has a limit.
//
// The point is approached from several sides, as near as rounding allows. Only a value on which
// they all agree counts: x/(x + y) has none at the origin.
#ifndef CODE_LIMIT_H
#define CODE_LIMIT_H

#include "code/rounding.h"

typedef struct {
    Cone cone;
    Rounded *values; // by node; made on first use, as are the marks
    uint8_t *marks;
} LimitFinder;

// Replaces each result that is NaN with its limit, if it has one.
void limits_take(LimitFinder *finder, const NodeId *roots, size_t count, const GraphPoint *point,
                 double *results);

// An input's value a little way off, in direction 0 or 1. Each key moves by another multiple of the
// distance, and by another in each direction, so that differences and ratios of inputs move too.
double limit_move(double value, uint32_t key, int direction, double distance);

#endif
