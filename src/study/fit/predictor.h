// The model's predictions at several points at once, through lanes and threads. The numbers do not
// depend on either.
#ifndef STUDY_FIT_PREDICTOR_H
#define STUDY_FIT_PREDICTOR_H

#include "study/fit/team.h"
#include "study/fit/trial.h"

typedef struct {
    const Data *data;
    Effort effort;
    size_t count;
    const double *values; // the free ones, point after point
    double *predictions;  // likewise; some are NaN where a run failed
} Batch;

// What one thread keeps for its runs.
typedef struct {
    Arena *arena;
    const Fit *fit;
    Watch *watch;
    bool is_caller;
    Scheduler *scheduler; // made on first use, as the trials are
    Trial *trials[MOST_OPEN_RUNS];
    Work work;
    uint64_t lane_runs;
    double seconds_per_run; // of late

    const Batch *batch;
    size_t next_run, end_run;
} Predictor;

// The first is for the calling thread.
Predictor *predictors_create(const Fit *fit, size_t count, Watch *watch);
// Runs `job` on a thread for each predictor.
void predictors_run(Predictor *predictors, size_t count, void (*job)(void *context, size_t member),
                    void *context);
// Uses as many of the predictors as pays.
void predict(Predictor *predictors, size_t count, const Batch *batch);

#endif
