// The times of rows and of events.
#ifndef PROBLEM_TIMES_H
#define PROBLEM_TIMES_H

#include "problem/setup.h"

// Both need the span, so setup_solver comes first.
void setup_rows(Setup *setup);
void setup_events(Setup *setup);

#endif
