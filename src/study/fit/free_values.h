// The values to be fitted, their bounds, and the scales on which they are searched.
#ifndef STUDY_FIT_FREE_VALUES_H
#define STUDY_FIT_FREE_VALUES_H

#include "study/fit/inputs.h"

#include <math.h>

// The search sees a coordinate: the logarithm of value / unit, or else that ratio itself.
typedef struct {
    ModelInput input;
    double low, high; // infinite where none is given
    double start, unit;
    bool is_logarithmic;
    double least, most; // the bounds as coordinates
} FreeValue;

typedef LIST(FreeValue) FreeValues;

// Adds those of one --free: NAME or NAME=LOW..HIGH, with commas between.
void free_values_read(FreeValues *values, const Problem *problem, const char *argument);
// Chooses the scale. Refuses a start outside the bounds.
void free_value_start(Arena *arena, FreeValue *value, double start);

// On a logarithmic scale, zero is never reached and so bounds nothing.
static inline bool has_lower_bound(const FreeValue *value) {
    return value->low > (value->is_logarithmic ? 0 : -INFINITY);
}

double coordinate_of(const FreeValue *value, double number);
double value_at(const FreeValue *value, double coordinate);

#endif
