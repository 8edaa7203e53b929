// A verdict in words: which state, from when, why, and what to do.
#ifndef STUDY_CHECK_WARNING_H
#define STUDY_CHECK_WARNING_H

#include "study/check/verdict.h"

// For a verdict with a doubt, on the run that the setup holds.
void verdict_explain(const Verdict *verdict, const Setup *setup, Error *warning);
// The same as the reason why no tolerance meets the setup's accuracy, with or without a doubt.
void verdict_explain_miss(const Verdict *verdict, const Setup *setup, double rtol, Error *error);

#endif
