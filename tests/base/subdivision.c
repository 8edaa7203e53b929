#include "base/subdivision.h"
#include "support/support.h"

SUITE(subdivision);

typedef struct {
    int segments, trials;
    double shortest, longest;
} Cover;

// The test is of second order, and passes a segment up to `allowed` long.
static Cover cover(Subdivision *s, double allowed) {
    Cover c = {.shortest = INFINITY};
    while (s->at != s->end) {
        const double to = subdivision_next(s), length = fabs(to - s->at),
                     misfit = pow(length / allowed, 2);
        cr_assert(to == s->end || changes_sign(s->at - to, s->end - to));
        cr_assert_lt(++c.trials, 10000);
        if (!subdivision_judge(s, to, misfit <= 1, segment_ratio(misfit, 2)))
            continue;
        s->at = to;
        c = (Cover){c.segments + 1, c.trials, smaller(length, c.shortest),
                    larger(length, c.longest)};
    }
    return c;
}

Test(subdivision, it_covers_exactly_in_either_direction_and_leaves_no_sliver) {
    for (int i = 0; i < 200; i++) {
        const double from = random_between(-10, 10), to = random_between(-10, 10),
                     span = fabs(to - from), allowed = span / random_between(1, 30);
        const Cover c = cover(&(Subdivision){from, to, span, 1e-12}, allowed);
        cr_expect(c.longest <= allowed && c.shortest >= 0.4 * allowed);
        cr_expect(c.segments <= 1.25 * span / allowed + 1 && c.trials <= c.segments + 2);
    }
}

Test(subdivision, a_hopeless_test_ends_at_the_shortest_length) {
    for (int direction = -1; direction <= 1; direction += 2) {
        const Cover c = cover(&(Subdivision){0, direction, 1, 0.01}, 0);
        cr_expect(c.segments >= 100 && c.segments <= 101 && c.trials <= c.segments + 3);
    }
}

Test(subdivision, a_length_that_is_far_too_short_soon_grows) {
    // Fourfold each time, and 4^15 is 1e9.
    cr_expect_leq(cover(&(Subdivision){0, 1, 1e-9, 1e-12}, INFINITY).trials, 17);
}

Test(subdivision, a_short_interval_does_not_shorten_the_segments_of_the_next) {
    Subdivision s = {0, 1e-6, 1, 1e-12};
    cover(&s, 1);
    s.end = 1;
    cr_expect_eq(cover(&s, 1).trials, 1);
}

Test(subdivision, the_ratio_aims_just_inside_the_limit_at_every_order) {
    for (int order = 1; order <= 8; order++) {
        const double excess = random_between(0.3, 5);
        EXPECT_NEAR(excess * segment_ratio(pow(excess, order), order), 0.85, 1e-14);
        cr_expect(segment_ratio(NAN, order) > 0 && segment_ratio(NAN, order) < 1);
    }
}
