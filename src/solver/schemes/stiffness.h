// When to change between an explicit method and an implicit one. It goes by the stiffness of each
// step: its length times the largest eigenvalue of the Jacobian.
#ifndef SOLVER_SCHEMES_STIFFNESS_H
#define SOLVER_SCHEMES_STIFFNESS_H

#include <limits.h>
#include <stdbool.h>

typedef struct {
    bool is_stiff;                            // the implicit method is to take the steps
    bool is_multistep;                        // that method is bdf
    int evidence;                             // the recent steps, or looks, that speak for a change
    int patience;                             // the evidence needed to leave the explicit method
    int steps_since_change, steps_until_look; // of the implicit method; a look measures stiffness

    // Explicit steps that stability may be holding back, and their stiffness summed.
    int suspects, suspects_needed;
    double suspected;
    double reach; // the stiffness of the steps that the explicit method could take
} StiffnessPolicy;

// A multistep method needs a longer trial, since it starts at first order. It serves systems whose
// factorisation is dear, and so is not tried on a mere suspicion.
StiffnessPolicy stiffness_start(bool is_stiff, bool is_multistep);

// Whether an explicit step is held back by stability. Its error estimate feels a fast mode from
// about half the limit of dop853 on.
static inline bool stiffness_is_felt(double stiffness) {
    return stiffness > 3;
}

// Call this after each explicit step. It returns whether the method should change.
bool stiffness_after_explicit_step(StiffnessPolicy *policy, double stiffness);

// Call this after each implicit step. It counts the step, and returns whether to measure the
// stiffness, which an implicit method does not get for nothing.
static inline bool stiffness_is_due(StiffnessPolicy *policy) {
    policy->steps_since_change += policy->steps_since_change < INT_MAX;
    return --policy->steps_until_look <= 0;
}
// Then pass that on, with the cost of an implicit step in explicit ones. It returns whether the
// method should change.
bool stiffness_after_implicit_step(StiffnessPolicy *policy, double stiffness, double step_cost);

#endif
