#include "solver/schemes/stiffness.h"

#include "base/numeric.h"

#define EXPLICIT_LIMIT 6.1 // of dop853's stability
// On y' = -1000 (y - sin(t)) dop853 loses order, and at a tight tolerance its steps may have no
// more stiffness than this. So do those on a plain wave: only a trial tells the two apart.
#define MAY_BE_STIFF 0.25
// An implicit step must be this much dearer per unit of time before the explicit method returns.
#define MARGIN 1.5
// This many times past the break-even point, a change is far off, and looks can be rarer.
#define FAR_FROM_CHANGE 100
enum {
    LEAST_PATIENCE = 3,         // so that a stray estimate changes nothing
    LOOKS_BEFORE_LEAVING = 2,   // the implicit method, for the same reason
    LEAST_SUSPECTS = 1024,      // beside which a trial in vain costs next to nothing
    MOST_PATIENCE = 1 << 20,    // doubling stops well short of overflow
    TRIAL_STEPS = 6,            // that an implicit method gets to lengthen its step
    MULTISTEP_TRIAL_STEPS = 30, // and to raise its order
    WORTHWHILE_STAY = 4,        // in trials; after a shorter one, the next trial comes later
    STEPS_BETWEEN_LOOKS = 4,    // a look costs a good part of a step
    STEPS_BETWEEN_FAR_LOOKS = 16,
};

static int trial_steps(bool is_multistep) {
    return is_multistep ? MULTISTEP_TRIAL_STEPS : TRIAL_STEPS;
}

StiffnessPolicy stiffness_start(bool is_stiff, bool is_multistep) {
    return (StiffnessPolicy){.is_stiff = is_stiff,
                             .is_multistep = is_multistep,
                             .patience = LEAST_PATIENCE,
                             .steps_until_look = trial_steps(is_multistep) * WORTHWHILE_STAY,
                             .suspects_needed = LEAST_SUSPECTS,
                             .reach = EXPLICIT_LIMIT};
}

static bool change(StiffnessPolicy *policy) {
    policy->is_stiff = !policy->is_stiff;
    policy->evidence = policy->steps_since_change = policy->suspects = 0;
    policy->suspected = 0;
    policy->steps_until_look = trial_steps(policy->is_multistep);
    return true;
}

static int doubled(int patience) {
    return patience < MOST_PATIENCE ? 2 * patience : patience;
}

bool stiffness_after_explicit_step(StiffnessPolicy *policy, double stiffness) {
    if (stiffness_is_felt(stiffness)) {
        policy->reach = EXPLICIT_LIMIT;
        return ++policy->evidence >= policy->patience && change(policy);
    }
    if (policy->evidence > 0)
        policy->evidence--;
    if (policy->is_multistep || !(stiffness > MAY_BE_STIFF))
        return false;
    policy->suspected += stiffness;
    if (++policy->suspects < policy->suspects_needed)
        return false;
    // This cancels MARGIN in the break-even point: here the implicit method must prove the faster.
    policy->reach = MARGIN * policy->suspected / policy->suspects;
    policy->suspects_needed = doubled(policy->suspects_needed);
    return change(policy);
}

bool stiffness_after_implicit_step(StiffnessPolicy *policy, double stiffness, double step_cost) {
    const double break_even = policy->reach * step_cost / MARGIN;
    policy->steps_until_look =
        stiffness < FAR_FROM_CHANGE * break_even ? STEPS_BETWEEN_LOOKS : STEPS_BETWEEN_FAR_LOOKS;
    policy->evidence = stiffness < break_even ? policy->evidence + 1 : 0;
    if (policy->evidence < LOOKS_BEFORE_LEAVING)
        return false;
    if (policy->steps_since_change >= trial_steps(policy->is_multistep) * WORTHWHILE_STAY) {
        policy->patience = LEAST_PATIENCE;
        policy->suspects_needed = LEAST_SUSPECTS;
    } else {
        // The implicit method did not last. Wait longer next time, and for bdf as long as it cost.
        const int cost = (int)smaller(policy->steps_since_change * step_cost, MOST_PATIENCE);
        policy->patience = doubled(policy->patience);
        if (policy->is_multistep && policy->patience < cost)
            policy->patience = cost;
    }
    return change(policy);
}
