// Shortens a step over which the forcing does more than the method's samples could show: a pulse
// between them, or a wave that they alias.
//
// Intervals bound the argument of each suspect function (code/forcing_plan.h) over the step. If it
// spans more than a few radians, or factors of e, the function is *unresolved*. The step is
// shortened only if the unresolved functions could move a state by a good part of its tolerance.
#ifndef SOLVER_GUARDS_FORCING_H
#define SOLVER_GUARDS_FORCING_H

#include "code/forcing_plan.h"
#include "solver/guards/formulas.h"
#include "solver/schemes/scheme.h"

typedef struct {
    const ForcingPlan *plan;
    const NodeId *switches;    // their g, if it watches those that slide in place of the rates
    double safe_length;        // of a step that needs no test; known only for a uniform plan
    LIST(Interval) unresolved; // by suspect: its bounds over the step, or NaN if it is resolved
} ForcingGuard;

// The longest step that needs no test.
static inline double forcing_safe_length(const ForcingGuard *guard) {
    return guard->plan->suspects.count > 0 ? guard->safe_length : INFINITY;
}

// A state that slides along y = exp(-(t - 60)^2) is forced by that pulse, though no rate holds it.
// This makes a guard for such motion.
ForcingGuard forcing_for_surfaces(const Formulas *f);

// The fraction of the step that can be trusted; 1 for all of it.
double forcing_judge(ForcingGuard *guard, Formulas *f, const Workspace *w, double t,
                     const PlannedStep *step);

#endif
