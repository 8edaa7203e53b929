// The keys that vary in a sweep, and their values.
#ifndef PROBLEM_AXIS_H
#define PROBLEM_AXIS_H

#include "base/grid.h"
#include "config/config.h"

// One key that varies. The columns of a points file are axes that move together.
typedef struct {
    KeyId key;
    const char *member;
    Place place;
    int layer;
    const char *heading;
    Value *given;    // a list or a series, as written; NULL for a column of points
    Series numbers;  // how many values there are; and those that `values` lacks
    Value **values;  // NULL, or NULL in places, where the value is a plain number
    uint32_t *cells; // for a column of points: each value's offset in the file
    uint64_t stride; // how many runs in a row have the same value
} Axis;

typedef struct {
    LIST(Axis) axes;
    uint64_t runs;
} Axes;

// A single number of atol is its member *.
static inline const char *axis_member(const Axis *axis) {
    return axis->key == KEY_ATOL && !axis->member ? "*" : axis->member;
}

static inline size_t axis_index(const Axis *axis, uint64_t run) {
    return (size_t)(run / axis->stride % axis->numbers.count);
}

#endif
