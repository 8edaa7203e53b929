// What slides has no g to watch: that stays at zero. The scan watches a *margin* in its place,
// which turns negative where the sliding must end. A bounded state that is free has one too, for
// its arrival at zero.
#ifndef SOLVER_SWITCHES_MARGINS_H
#define SOLVER_SWITCHES_MARGINS_H

#include "solver/workspace/workspace.h"

// How fast each side of a surface would move its g, in the direction of integration. It slides for
// as long as the first is positive and the second negative.
typedef struct {
    double below, above;
    double noise; // in either
} SideSpeeds;

SideSpeeds side_speeds(const Surface *surface, double direction);

typedef struct {
    Workspace *workspace;
    size_t count, of_bounds; // in this scan. Those of the bounds come last: one a state, or none
    double *allowance;       // by state: is added to its margin. Infinite if it is not watched
    bool needs_field;
} Margins;

static inline bool margins_may_be_crossed(const Workspace *w) {
    return w->candidate.goes_below_zero || field_slides(&w->field) ||
           (w->field.bounds.projected > 0 && w->settings->control->varies_step);
}

// For the part of the last step, of length `k`, from the state `y` on.
void margins_plan(Margins *margins, const double *y, double k);
// `raw` is the state as the step's polynomial has it, and `y` the same restricted.
void margins_evaluate(const Margins *margins, double t, const double *raw, const double *y,
                      double *values);

#endif
