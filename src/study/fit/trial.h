// One experiment run at given free values, and read off at the times of its observations.
#ifndef STUDY_FIT_TRIAL_H
#define STUDY_FIT_TRIAL_H

#include "study/fit/fit.h"
#include "study/runner/runner.h"

typedef struct {
    double rtol;      // the config's serves if it is tighter
    double max_steps; // likewise
} Effort;

// It serves any number of runs, on one thread.
typedef struct {
    const Fit *fit;
    Arena *arena;
    Arena *own_model, *next_model; // after a recompilation: the runner's, and one being compiled
    Runner *runner;
    Config *config;
    double **free, **conditions, *t_end; // in the config
    Error refusal; // why the model does not allow the values, if it has a status

    const Observation *observations;
    double *predictions;
    size_t count, seen;
} Trial;

Trial *trial_create(Arena *arena, const Fit *fit);
// Starts a run, but takes no step. `predictions` has a place for each observation of `data`. False
// if the model does not allow these values.
bool trial_begin(Trial *trial, const Data *data, size_t experiment, const double *values,
                 Effort effort, double *predictions);
// A trial that the monitor stops has failed.
Outcome trial_proceed(Trial *trial, Monitor monitor);
// Why the last one failed.
void trial_explain(Trial *trial, Error *error);

#endif
