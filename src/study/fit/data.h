// The measurements, sorted into experiments.
#ifndef STUDY_FIT_DATA_H
#define STUDY_FIT_DATA_H

#include "study/fit/inputs.h"

typedef struct {
    double t, value, deviation;
    size_t observed, experiment;
    Place place; // of its time
} Observation;

typedef struct {
    const double *conditions; // a number for each of the data's
    size_t first, count;      // among the observations
} Experiment;

typedef struct {
    LIST(Value) observed;        // the names of states and helpers
    LIST(ModelInput) conditions; // that tell the experiments apart
    LIST(Experiment) experiments;
    LIST(Observation) observations; // by experiment, and then by rising time
    bool has_deviations;
} Data;

Data *data_read(const Problem *problem, const Source *source);

#endif
