// Tells whether a run failed only because a state was below the atol that it was given.
#ifndef STUDY_CHECK_ATOL_FAULT_H
#define STUDY_CHECK_ATOL_FAULT_H

#include "study/check/check.h"

// Makes the run again with an automatic atol, in the check's place. Returns the state at fault if
// that gets past the failure, and otherwise SIZE_MAX.
size_t atol_fault_find(Check *check);

#endif
