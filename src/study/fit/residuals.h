// The weighted residuals, and their derivatives by central differences.
#ifndef STUDY_FIT_RESIDUALS_H
#define STUDY_FIT_RESIDUALS_H

#include "study/fit/predictor.h"

// Step control makes a run's error jump as the values change, so a difference must be far wider
// than the tolerance. Its error then has two small parts: rtol / difference, and difference^2.
typedef struct {
    double rtol, difference;
} Precision;

#define ROUGH ((Precision){1e-6, 3e-3})
#define FINE ((Precision){1e-10, 1e-4})

typedef struct {
    const Fit *fit;
    Predictor *predictors;
    size_t predictor_count;
    Precision precision;
    double leeway; // by which the tolerance may exceed that of the precision
    double max_steps;
    double data_norm; // of the weighted observations: what a run's error is relative to

    double *values, *predictions; // for a batch
    // By free value: the change of coordinate that would change the predictions by their own size,
    // and half the width of the last difference.
    double *reach, *steps;
} Residuals;

void residuals_create(Residuals *residuals, Predictor *predictors, size_t count, double max_steps,
                      double data_norm);
// Returns to rough precision, and forgets what earlier runs have shown.
void residuals_reset(Residuals *residuals);
// Sets the precision. Most runs are more accurate than their tolerance asks, stiff ones by far, so
// this finds the loosest one that gives that accuracy at the point.
void residuals_calibrate(Residuals *residuals, Precision precision, const double *point);

// Points are in coordinates. Returns the sum of squares, which is infinite if a run failed.
double residuals_at(Residuals *residuals, const double *point, double *r);
// Whether one sum of squares is higher than another by enough to tell two minima apart, at rough
// precision.
bool residuals_clearly_exceed(const Residuals *residuals, double sum, double other);
// What counts as a large change in the coordinate of value j, going by the last Jacobian.
double residuals_scale(const Residuals *residuals, size_t j, double coordinate);
// A row for each observation. `r` holds the residuals at the point. False if a run failed;
// its column then comes from the other side, or is zero.
bool residuals_jacobian(Residuals *residuals, const double *point, const double *r,
                        double *jacobian);

#endif
