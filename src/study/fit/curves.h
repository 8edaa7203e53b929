// The fitted curves with the data on them: one for each observed column in each experiment.
#ifndef STUDY_FIT_CURVES_H
#define STUDY_FIT_CURVES_H

#include "plot/curve.h"
#include "study/fit/fit.h"
#include "study/run/monitor.h"

Curves fit_curves(const Fit *fit, const double *values, Monitor monitor);

#endif
