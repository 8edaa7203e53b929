// Finds the first point along a stretch of the solution at which a switch leaves its branch.
#ifndef SOLVER_EVENTS_SCAN_H
#define SOLVER_EVENTS_SCAN_H

#include "solver/events/switches.h"

// The solution as a function of some x that rises with the integration.
typedef struct {
    void *context;
    void (*sample)(void *context, double x); // leaves g in the system
    double unit;                             // of time, per unit of x
    bool on_state; // scans the switches that depend on the state; otherwise those that do not
} Path;

typedef struct {
    double seen; // the first x that shows it, as nearly as rounding allows
    double at;   // the same, or just before if g is exactly zero there, as where t > 1 turns true
} Change;

bool scan_for_change(Switches *switches, const Path *path, double from, double to, Change *change);

#endif
