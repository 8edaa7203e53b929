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

    // Explicit steps that may or may not be limited by stiffness, and the sum of their stiffness.
    int suspects, suspects_needed;
    double suspected;
    double reach; // the greatest stiffness that the explicit method is expected to manage
} StiffnessPolicy;

// bdf needs a longer trial than rodas5p, since it starts at first order. Its factorisations are
// costly, so it is tried only on clear evidence, and never because of `suspects`.
StiffnessPolicy stiffness_start(bool is_stiff, bool is_multistep);

// Whether stability limits an explicit step. A fast mode already raises dop853's error estimate at
// about half its stability limit of 6.1.
static inline bool stiffness_is_felt(double stiffness) {
    return stiffness > 3;
}

// Call this after each explicit step. It returns whether the method should change.
bool stiffness_after_explicit_step(StiffnessPolicy *policy, double stiffness);

// Call this after each implicit step. Measuring stiffness then costs extra, so this says when to.
static inline bool stiffness_is_due(StiffnessPolicy *policy) {
    policy->steps_since_change += policy->steps_since_change < INT_MAX;
    return --policy->steps_until_look <= 0;
}
// Then pass that on, with the cost of an implicit step in explicit ones. It returns whether the
// method should change.
bool stiffness_after_implicit_step(StiffnessPolicy *policy, double stiffness, double step_cost);

#endif
