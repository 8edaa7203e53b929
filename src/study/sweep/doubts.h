// What the check finds in a sweep's runs, summed up in one warning.
#ifndef STUDY_SWEEP_DOUBTS_H
#define STUDY_SWEEP_DOUBTS_H

#include "study/runner/verify.h"
#include "study/sweep/sweep.h"

typedef struct {
    uint64_t checked, doubtful;
    bool has_error;
    double largest_error;
    uint64_t first_run; // of the doubtful ones
    Error first;
    double seconds;
} Doubts;

void doubts_add(Doubts *doubts, uint64_t run, const Setup *setup, const Verdict *verdict);
void doubts_merge(Doubts *total, const Doubts *part);
// Checks runs spread over those from `first` to before `end`, as many as the budget allows. Those
// that demand a check have had it. False if the monitor stopped it.
bool doubts_sample(Doubts *doubts, const Sweep *sweep, uint64_t first, uint64_t end,
                   Monitor monitor);
void doubts_report(const Doubts *doubts, uint64_t runs, Result *result);

#endif
