// The weighted residuals, and their derivatives by central differences.
#ifndef STUDY_FIT_RESIDUALS_H
#define STUDY_FIT_RESIDUALS_H

#include "study/fit/predictor.h"

// A run's error jumps by about rtol when a change of value changes its steps. So the relative step
// of a derivative, `difference`, is far larger: the error is then rtol / difference + difference^2.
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
    double rtol_factor; // the runs use this times precision.rtol; see residuals_calibrate
    double max_steps;
    double data_norm; // of the weighted observations: what a run's error is relative to

    double *values, *predictions; // for a batch
    // By free value: the change of coordinate that would change the predictions by about their own
    // size, and the step of the last finite difference.
    double *large_change, *steps;
} Residuals;

void residuals_create(Residuals *residuals, Predictor *predictors, size_t count, double max_steps,
                      double data_norm);
// Returns to rough precision, and forgets what earlier runs have shown.
void residuals_reset(Residuals *residuals);
// Sets the precision. Most runs are more accurate than their tolerance asks, stiff ones by far. So
// to save time, this finds the loosest tolerance that still gives that accuracy at the point.
void residuals_calibrate(Residuals *residuals, Precision precision, const double *point);

// Points are in coordinates. Returns the sum of squares, which is infinite if a run failed.
double residuals_at(Residuals *residuals, const double *point, double *r);
// Whether one sum of squares is higher than another by enough to tell two minima apart, at rough
// precision.
bool residuals_clearly_exceed(const Residuals *residuals, double sum, double other);
// What counts as a large change in the coordinate of value j, going by the last Jacobian.
double residuals_scale(const Residuals *residuals, size_t j, double coordinate);
// The Jacobian has a row for each observation. `r` has the residuals at the point. False if a run
// failed; that column is then a one-sided difference, or zero if both of its runs failed.
bool residuals_jacobian(Residuals *residuals, const double *point, const double *r,
                        double *jacobian);

#endif
