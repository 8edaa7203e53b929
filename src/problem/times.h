// The times of rows and of events.
#ifndef PROBLEM_TIMES_H
#define PROBLEM_TIMES_H

#include "problem/setup.h"

void setup_rows(Setup *setup);
void setup_events(Setup *setup);

#endif
