// A run's answer put to the test: the check after it, and `accuracy` before it.
#ifndef STUDY_RUNNER_VERIFY_H
#define STUDY_RUNNER_VERIFY_H

#include "study/check/verdict.h"
#include "study/runner/runner.h"

// Whether the setup's run must be checked, whatever that costs.
bool verify_is_demanded(const Setup *setup);
// Whether it is to be checked as far as the budget lasts.
bool verify_is_allowed(const Setup *setup);
// Whether the budget lasts for enough of the steps of the run just made to tell anything.
bool verify_is_affordable(const Runner *runner);

// Makes that run again, with the check. False if the monitor stopped it. A run that fails gets no
// verdict.
bool verify_run(Runner *runner, double budget, Monitor monitor, Verdict *verdict);

// Whether the run just made broke down at a time that a tighter one gets past.
bool verify_failure_is_spurious(Runner *runner);

typedef enum { ACCURACY_MET, ACCURACY_MISSED, ACCURACY_STOPPED } AccuracyOutcome;

// Tries ever tighter settings until the check confirms the setup's accuracy. If it is met, the
// setup takes those settings; a run that fails anyway counts as met, since it will say why. If it
// is missed, `miss` says why.
AccuracyOutcome verify_accuracy(Runner *runner, Monitor monitor, Verdict *verdict, Error *miss);

#endif
