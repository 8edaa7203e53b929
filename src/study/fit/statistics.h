// How well the data determines each value at the optimum.
#ifndef STUDY_FIT_STATISTICS_H
#define STUDY_FIT_STATISTICS_H

#include "study/fit/residuals.h"

// All but the value are NaN where they cannot be had.
typedef struct {
    double value, standard_error, lower, upper;
} Estimate;

// Fills in the errors and the 95% intervals, and warns of what makes them doubtful. The residuals
// must be at their fine precision.
void statistics_find(Residuals *residuals, const double *point, Estimate *estimates);

#endif
