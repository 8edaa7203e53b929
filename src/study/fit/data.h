// Reads the CSV of measurements. Rows with the same conditions, such as a dose, are one experiment.
#ifndef STUDY_FIT_DATA_H
#define STUDY_FIT_DATA_H

#include "study/fit/inputs.h"

typedef struct {
    double t, value, deviation;
    size_t observed, experiment;
    Place place; // of its time
} Observation;

typedef struct {
    const double *conditions; // a value for each of Data.conditions
    size_t first, count;      // among the observations
} Experiment;

typedef struct {
    LIST(Value) observed;        // the names of states and helpers
    LIST(ModelInput) conditions; // the inputs that the data has columns for
    LIST(Experiment) experiments;
    LIST(Observation) observations; // by experiment, and then by rising time
    bool has_deviations;
} Data;

Data *data_read(const Problem *problem, const Source *source);

#endif
