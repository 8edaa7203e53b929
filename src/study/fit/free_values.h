// The values to be fitted, their bounds, and the scales on which they are searched.
#ifndef STUDY_FIT_FREE_VALUES_H
#define STUDY_FIT_FREE_VALUES_H

#include "study/fit/inputs.h"

#include <math.h>

// The search moves a coordinate: log(value / unit), or value / unit if the value may change sign.
typedef struct {
    ModelInput input;
    double low, high; // infinite where none is given
    double start, unit;
    bool is_logarithmic;
    double least, most; // the bounds as coordinates
} FreeValue;

typedef LIST(FreeValue) FreeValues;

// Adds the values that one --free names: NAME or NAME=LOW..HIGH, with commas between.
void free_values_read(FreeValues *values, const Problem *problem, const char *argument);
// Refuses a start outside the bounds. A positive one gets a log scale, unless a bound is negative.
void free_value_start(Arena *arena, FreeValue *value, double start);

// On a logarithmic scale, zero is never reached and so bounds nothing.
static inline bool has_lower_bound(const FreeValue *value) {
    return value->low > (value->is_logarithmic ? 0 : -INFINITY);
}

double coordinate_of(const FreeValue *value, double number);
double value_at(const FreeValue *value, double coordinate);

#endif
