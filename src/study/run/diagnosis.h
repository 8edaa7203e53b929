// Puts a failure into words: when, in which state or operation, the likely cause, and what to try.
#ifndef STUDY_RUN_DIAGNOSIS_H
#define STUDY_RUN_DIAGNOSIS_H

#include "study/run/run.h"

// One word for the cause, as a sweep's status column has it.
const char *failure_word(Run *whole);
// When, where, why, and what to try.
void failure_explain(Run *whole, Error *error);
// The same for a failure that a tighter run does not meet.
void failure_explain_spurious(Run *whole, Error *error);

#endif
