#include "solver/schemes/stiffness.h"
#include "support/support.h"

SUITE(stiffness);

typedef struct {
    int changes, implicit_steps;
} Tally;

// Each method's steps have a stiffness of their own, and the two cost the same.
static Tally follow(StiffnessPolicy *policy, int steps, double explicit, double implicit) {
    Tally tally = {0};
    for (int i = 0; i < steps; i++) {
        tally.implicit_steps += policy->is_stiff;
        tally.changes += !policy->is_stiff ? stiffness_after_explicit_step(policy, explicit)
                                           : stiffness_is_due(policy) &&
                                                 stiffness_after_implicit_step(policy, implicit, 1);
    }
    return tally;
}

Test(stiffness, it_changes_promptly_both_ways_and_only_then) {
    StiffnessPolicy policy = stiffness_start(false, false);
    cr_expect_eq(follow(&policy, 100000, 0.1, 0).changes, 0);
    cr_expect(follow(&policy, 3, 6, 1e4).changes == 1 && policy.is_stiff);
    cr_expect_eq(follow(&policy, 100000, 6, 1e4).changes, 0);
    cr_expect(follow(&policy, 20, 0.1, 0.1).changes == 1 && !policy.is_stiff);
}

Test(stiffness, a_stray_estimate_changes_nothing) {
    StiffnessPolicy policy = stiffness_start(false, false);
    for (int i = 0; i < 1000; i++)
        cr_assert(!stiffness_after_explicit_step(&policy, i % 3 == 0   ? 50
                                                          : i % 3 == 1 ? NAN
                                                                       : 0.1));
}

Test(stiffness, trials_in_vain_grow_rare_until_one_succeeds) {
    StiffnessPolicy policy = stiffness_start(false, false);
    cr_expect(follow(&policy, 100000, 4, 1).implicit_steps < 200);
    follow(&policy, 200000, 6, 100);
    cr_assert(policy.is_stiff);
    follow(&policy, 20, 0.1, 0.1);
    cr_expect_eq(follow(&policy, 3, 6, 100).changes, 1);
}

Test(stiffness, a_dearer_implicit_step_has_to_be_longer) {
    StiffnessPolicy cheap = stiffness_start(true, false), dear = cheap;
    for (int look = 0; look < 2; look++) {
        stiffness_after_implicit_step(&cheap, 10, 1);
        stiffness_after_implicit_step(&dear, 10, 5);
    }
    cr_expect(cheap.is_stiff && !dear.is_stiff);
}

Test(stiffness, well_inside_the_limit_a_rare_trial_finds_the_longer_step) {
    StiffnessPolicy wave = stiffness_start(false, false), forced = wave,
                    large = stiffness_start(false, true);
    cr_expect(follow(&wave, 100000, 1, 0.9).implicit_steps < 100);
    cr_expect(follow(&forced, 100000, 1, 2).implicit_steps > 98000);
    cr_expect_eq(follow(&large, 100000, 1, 2).changes, 0);
}

Test(stiffness, a_multistep_method_has_time_to_raise_its_order) {
    StiffnessPolicy policy = stiffness_start(false, true);
    follow(&policy, 30, 6, 0.01);
    cr_expect(policy.is_stiff);
}
