// A whole fit: rough searches, a fine one from the best, error estimates and an accuracy check.
#ifndef STUDY_FIT_SOLVE_H
#define STUDY_FIT_SOLVE_H

#include "study/fit/statistics.h"

typedef struct {
    size_t starts; // beside the config's own
    size_t threads;
    bool wants_verdict;
} FitOptions;

typedef struct {
    Result result;
    double *values;      // NULL if the model could be run nowhere
    Estimate *estimates; // likewise
    size_t starts_at_best, starts_failed;
} Solution;

// If the monitor stops it, the solution is the best point so far.
Solution fit_solve(const Fit *fit, FitOptions options, Monitor monitor);
void solution_write_csv(const Fit *fit, const Solution *solution, Stream *out, bool header);

#endif
