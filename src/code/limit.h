// The limit of a formula at a point where it is 0/0 or zero times infinity, as sin(x)/x is at 0.
//
// The formula is evaluated on several sides of the point, as near as rounding allows. There is a
// limit only if the sides agree: x/(x + y) has none at the origin.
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

// An input's value, moved by about `distance` in direction 0 or 1. If x and y moved alike, x - y
// would stay zero, and x/(x + y) would seem to have the limit 1/2. So the size of the move is
// pseudo-random in the direction and in `key`, which identifies the input.
double limit_move(double value, uint32_t key, int direction, double distance);

#endif
