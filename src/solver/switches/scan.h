// Finds the first point along a stretch of the solution at which a switch leaves its branch, or a
// margin (margins.h) turns negative.
#ifndef SOLVER_SWITCHES_SCAN_H
#define SOLVER_SWITCHES_SCAN_H

#include "solver/switches/switches.h"

// The solution as a function of some x that rises with the integration.
typedef struct {
    void *context;
    // Leaves the switches' g in the system, and writes the margins.
    void (*sample)(void *context, double x, double *margins);
    double unit;   // of time, per unit of x
    bool on_state; // scans the switches that depend on the state; otherwise those that do not
    size_t margins;
} Path;

typedef struct {
    double seen; // the first x that shows it, as nearly as rounding allows
    double at;   // the same, or just before if g is exactly zero there, as where t > 1 turns true
    bool of_formula; // a rate or a summarised helper changes with it, and not only a condition
    bool of_margin;
} Change;

bool scan_for_change(Switches *switches, const Path *path, double from, double to, Change *change);

#endif
