// When to change between an explicit method and an implicit one. It goes by the stiffness of each
// step: its length times the largest eigenvalue of the Jacobian.
#ifndef SOLVER_SCHEMES_STIFFNESS_H
#define SOLVER_SCHEMES_STIFFNESS_H

#include <limits.h>
#include <stdbool.h>

typedef struct {
    bool is_stiff, is_multistep;
    int evidence; // for changing, in steps
    int patience; // the evidence needed to leave the explicit method
    int steps_since_change, steps_until_look;

    // Explicit steps that stability may be holding back, and their stiffness summed.
    int suspects, suspects_needed;
    double suspected;
    double reach; // the stiffness of the steps that the explicit method could take
} StiffnessPolicy;

// A multistep method needs a longer trial, since it starts at first order. It serves systems whose
// factorisation is dear, and so is not tried on a mere suspicion.
StiffnessPolicy stiffness_start(bool is_stiff, bool is_multistep);

// Whether an explicit step is held back by stability, as its error estimate is well before the
// limit.
static inline bool stiffness_is_felt(double stiffness) {
    return stiffness > 3;
}

// Call one of these after each accepted step. Each returns whether the method should change.
bool stiffness_after_explicit_step(StiffnessPolicy *policy, double stiffness);
// An implicit method has to measure the stiffness, which it does only when this says so. It then
// passes it on with the cost of its own step, in explicit steps.
static inline bool stiffness_is_due(StiffnessPolicy *policy) {
    policy->steps_since_change += policy->steps_since_change < INT_MAX;
    return --policy->steps_until_look <= 0;
}
bool stiffness_after_implicit_step(StiffnessPolicy *policy, double stiffness, double step_cost);

#endif
