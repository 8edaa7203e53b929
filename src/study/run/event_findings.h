// The words for a failure whose culprit is an event or a switch: one function for each cause.
#ifndef STUDY_RUN_EVENT_FINDINGS_H
#define STUDY_RUN_EVENT_FINDINGS_H

#include "study/run/finding.h"

Finding find_bad_assignment(const FailedRun *run);
Finding find_pile_up(const FailedRun *run);
Finding find_endless_repeats(const FailedRun *run);
Finding find_too_many_pending(const FailedRun *run);
// Of a delay or a priority.
Finding find_bad_timing(const FailedRun *run);
Finding find_chatter(const FailedRun *run);
Finding find_ambiguous_sliding(const FailedRun *run);

// Finds the operation that left an event's new value without a finite one. False if it cannot.
bool trace_bad_assignment(const FailedRun *run, Fault *fault);

#endif
