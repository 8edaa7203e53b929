// Faults hide where two features meet, so every pair of them is tried in some random model. Each
// model is run with the check, with `accuracy` and in lanes, which pairs those with all the rest.
#include "pairs/properties.h"
#include "support/support.h"

SUITE(pairs);

// More would cover the pairs with fewer models, but one feature can turn off the fast path in which
// two others meet.
enum { MOST_FEATURES = 7 };

// `untried[a]` holds the features that no model has yet had together with a.
static size_t new_pairs(const Features *untried, Features model, Feature added) {
    size_t count = 0;
    for (Feature other = 0; other < FEATURE_COUNT; other++)
        count += (untried[added] & model & only(other)) != 0;
    return count;
}

static bool can_join(Features model, Feature added) {
    return !(model & only(added)) && !(model & ROW_CHOICES && only(added) & ROW_CHOICES);
}

// Starts from one feature, and each time adds the one that makes the most new pairs.
static Features choose_features(const Features *untried, Feature first) {
    Features model = only(first);
    for (size_t size = 1; size < MOST_FEATURES; size++) {
        const size_t offset = random_below(FEATURE_COUNT);
        Feature best = FEATURE_COUNT;
        for (size_t i = 0; i < FEATURE_COUNT; i++) {
            const Feature added = (Feature)((offset + i) % FEATURE_COUNT);
            if (can_join(model, added) &&
                (best == FEATURE_COUNT ||
                 new_pairs(untried, model, added) > new_pairs(untried, model, best)))
                best = added;
        }
        model |= only(best);
    }
    return model;
}

Test(pairs, every_pair_of_features_keeps_the_properties) {
    Features untried[FEATURE_COUNT] = {0};
    for (Feature a = 0; a < FEATURE_COUNT; a++)
        for (Feature b = 0; b < FEATURE_COUNT; b++)
            untried[a] |= can_join(only(a), b) ? only(b) : 0;

    for (Feature first = 0; first < FEATURE_COUNT; first++) {
        while (untried[first]) {
            const RandomModel model = random_model(choose_features(untried, first));
            expect_properties(&model);
            for (Feature a = 0; a < FEATURE_COUNT; a++)
                if (model.features & only(a))
                    untried[a] &= ~model.features;
        }
    }
}
