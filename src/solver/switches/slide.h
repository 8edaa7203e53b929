// Decides, at the end of an instant, which switches and bounds slide from there on.
#ifndef SOLVER_SWITCHES_SLIDE_H
#define SOLVER_SWITCHES_SLIDE_H

#include "solver/switches/switches.h"

typedef enum {
    SLIDE_NOTHING,   // nothing slides now, and nothing did before
    SLIDE_SETTLED,   // and `y` has been put on the surfaces. A restart must follow
    SLIDE_AMBIGUOUS, // the equations allow more than one way on
} SlideResult;

// `nudge` is a short time, signed like the steps.
SlideResult slide_settle(Switches *switches, double t, double *y, double nudge);

// The switch to name when the motion is ambiguous: that of the surface added last.
static inline size_t slide_culprit(const Switches *switches) {
    const Surfaces *s = &switches->workspace->field.surfaces;
    return s->list.items[s->list.count - 1].members.items->index;
}

#endif
