#include "solver/schemes/stiffness.h"

// dop853 is stable up to 6.1. Its error estimate starts to hold the step back well before that.
#define EXPLICIT_LIMIT 6.1
#define FEELS_STIFF 3.0
// An implicit step must be this much dearer per unit of time before the explicit method returns.
#define MARGIN 1.5
enum {
    LEAST_PATIENCE = 3,
    MOST_PATIENCE = 1 << 20,
    TRIAL_STEPS = 6,         // that an implicit method gets to lengthen its step
    WORTHWHILE_STAY = 24,    // in steps; after a shorter one, the next trial comes twice as late
    STEPS_BETWEEN_LOOKS = 4, // near the limit; four times as many far from it
};

StiffnessPolicy stiffness_start(bool is_stiff) {
    return (StiffnessPolicy){
        .is_stiff = is_stiff, .patience = LEAST_PATIENCE, .steps_until_look = WORTHWHILE_STAY};
}

bool stiffness_is_felt(double stiffness) {
    return stiffness > FEELS_STIFF;
}

static bool change(StiffnessPolicy *policy) {
    *policy = (StiffnessPolicy){.is_stiff = !policy->is_stiff,
                                .patience = policy->patience,
                                .steps_until_look = TRIAL_STEPS};
    return true;
}

bool stiffness_after_explicit_step(StiffnessPolicy *policy, double stiffness) {
    if (stiffness_is_felt(stiffness))
        policy->evidence++;
    else if (policy->evidence > 0)
        policy->evidence--;
    return policy->evidence >= policy->patience && change(policy);
}

bool stiffness_after_implicit_step(StiffnessPolicy *policy, double stiffness, double step_cost) {
    const double break_even = EXPLICIT_LIMIT * step_cost / MARGIN;
    policy->steps_until_look =
        stiffness < 100 * break_even ? STEPS_BETWEEN_LOOKS : 4 * STEPS_BETWEEN_LOOKS;
    policy->evidence = stiffness < break_even ? policy->evidence + 1 : 0;
    if (policy->evidence < 2)
        return false;
    if (policy->steps_since_change >= WORTHWHILE_STAY)
        policy->patience = LEAST_PATIENCE;
    else if (policy->patience < MOST_PATIENCE)
        policy->patience *= 2;
    return change(policy);
}
