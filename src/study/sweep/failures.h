// The runs of a sweep that failed, summed up in one error.
#ifndef STUDY_SWEEP_FAILURES_H
#define STUDY_SWEEP_FAILURES_H

#include "base/arena.h"

enum { MAX_CAUSES = 32 }; // more than there are words for the status column

typedef struct {
    const char *word;
    uint64_t count, first_run;
} CauseCount;

typedef struct {
    CauseCount causes[MAX_CAUSES]; // in the order of their first runs
    size_t cause_count;
    Error first; // why the lowest-numbered of these runs failed
} Failures;

// Counts a failed run. Returns true if it is the lowest so far; the caller must then set `first`.
bool failures_add(Failures *failures, uint64_t run, const char *word);
void failures_merge(Failures *total, const Failures *part);
// Leaves `error` alone if none of the `runs` failed.
void failures_report(const Failures *failures, Arena *arena, uint64_t runs, Error *error);

#endif
