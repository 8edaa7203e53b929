// A condition such as t > 17 only names a time. Every search for a switch evaluates all conditions,
// so where there are many of these they become alarms: events at a listed time, which cost nothing
// until it comes.
#ifndef PROBLEM_ALARMS_H
#define PROBLEM_ALARMS_H

#include "problem/events.h"
#include "solver/system/settings.h"

// Moves such conditions from the events' rules to their alarms.
void alarms_find(const Equations *equations, EventList *events);
// When it is triggered. False if that is not within the span.
bool alarm_time(const Event *event, Expander *constants, const Settings *settings, double *time);

#endif
