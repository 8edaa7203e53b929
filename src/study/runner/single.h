// The whole of `befint run`, once it is set up.
#ifndef STUDY_RUNNER_SINGLE_H
#define STUDY_RUNNER_SINGLE_H

#include "study/runner/runner.h"

// Without `wants_verdict`, there is no check but those that the rows depend on.
Result single_run(Runner *runner, Stream *out, bool header, bool wants_verdict, Monitor monitor);

#endif
