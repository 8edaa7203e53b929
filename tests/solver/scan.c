#include "solver/switches/scan.h"
#include "support/support.h"

SUITE(scan);

typedef double Course(double x);

// The state y follows `curve`, with t as x.
typedef struct {
    Switches *switches;
    Course *curve, *margin; // the second may be NULL
    bool on_state;
    int samples;
} Track;

static double line(double x) {
    return x;
}

static Track track_of(const char *rate, Course *curve, const char *keys) {
    Runner *runner = runner_of(FORMAT("equations = `y' = 1; z' = %s`; t_end = 1000; %s"
                                      "initial = { y = %.17e; z = 0; };",
                                      rate, keys, curve(0)));
    Switches *switches = &runner->run.trajectory.instants.switches;
    return (Track){switches, curve, .on_state = switches->on_state > 0};
}

static void sample(void *context, double x, double *margins) {
    Track *track = context;
    track->samples++;
    switches_evaluate(track->switches, x, (double[]){track->curve(x), 0});
    if (track->margin)
        *margins = track->margin(x);
}

// Its times are NaN if there is none. Otherwise the switches are taken across it.
static Change next_change(Track *track, double from, double to) {
    const Path path = {track, sample, 1, track->on_state, track->margin != NULL};
    Change change;
    if (!scan_for_change(track->switches, &path, from, to, &change))
        return (Change){.seen = NAN, .at = NAN};
    switches_arrive(track->switches, change.seen, (double[]){track->curve(change.seen), 0},
                    to - from);
    return change;
}

// These and no others, in this order.
static void expect_roots(Track track, double to, const double *roots, size_t count,
                         double tolerance) {
    double x = 0;
    for (size_t i = 0; i < count; i++) {
        x = next_change(&track, x, to).seen;
        EXPECT_NEAR(x, roots[i], tolerance);
        cr_assert(!isnan(x));
    }
    cr_expect(isnan(next_change(&track, x, to).seen));
}

#define EXPECT_ROOTS(track, to, tolerance, ...)                                                    \
    expect_roots(track, to, (double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__})), tolerance)

Test(scan, it_finds_the_roots_of_one_switch_in_order) {
    EXPECT_ROOTS(track_of("y > 0.5", sin, ""), 10, 4e-15, PI / 6, 5 * PI / 6, 13 * PI / 6,
                 17 * PI / 6);
    EXPECT_ROOTS(track_of("floor(y)", exp, ""), 1.5, 1e-15, log(2), log(3), log(4));
}

Test(scan, it_finds_the_first_of_several_switches_however_close_they_are) {
    EXPECT_ROOTS(
        track_of("(y > 0.7) + (y^2 < 0.09) + sign(y - 0.3000000001) + abs(y - 0.6)", line, ""), 1,
        2e-16, 0.3, 0.3000000001, 0.6, 0.7);
}

Test(scan, it_finds_a_brief_condition_that_no_sample_would_meet) {
    const double bell = sqrt(log(2)), crest = acos(0.99999);
    FOR_EACH_OF(of, "t", "y") {
        EXPECT_ROOTS(track_of(FORMAT("exp(-(%s - 700)^2) > 0.5", *of), line, ""), 1000, 1e-12,
                     700 - bell, 700 + bell);
        EXPECT_ROOTS(track_of(FORMAT("sin(%s) > 0.99999", *of), line, ""), 7, 1e-13, PI / 2 - crest,
                     PI / 2 + crest);
        EXPECT_ROOTS(track_of(FORMAT("5 < %s < 5.000001", *of), line, ""), 1000, 2e-13, 5,
                     5.000001);
    }
}

// Here g is straight in the state, so only the bend of the samples gives the pair away.
Test(scan, it_finds_a_pair_of_close_roots_where_the_path_grazes_a_level) {
    for (int digits = 2; digits <= 10; digits += 2) {
        const double level = 1 - pow(10, -digits), half = acos(level);
        EXPECT_ROOTS(track_of(FORMAT("y > %.17g", level), sin, ""), random_between(2, 6),
                     4 * DBL_EPSILON / half, PI / 2 - half, PI / 2 + half);
    }
}

Test(scan, it_finds_nothing_where_there_is_nothing_and_soon) {
    const struct {
        const char *rate;
        int most_samples;
    } table[] = {
        {"y > 100", 20}, {"y > 1.000001", 300}, {"exp(y) > 2.72", 300}, {"cos(t) > 2", 20}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        Track track = track_of(table[i].rate, sin, "");
        cr_expect(isnan(next_change(&track, 0, 3).seen), "%s", table[i].rate);
        // The first scan has had to find out how long its segments can be.
        track.samples = 0;
        cr_expect(isnan(next_change(&track, 3, 9).seen), "%s", table[i].rate);
        cr_expect_leq(track.samples, table[i].most_samples, "%s: %d", table[i].rate, track.samples);
    }
}

// It is exactly 1 for several doubles in a row.
static double slow_line(double x) {
    return 0.875 + x / 8;
}

Test(scan, a_strict_and_a_weak_comparison_change_at_one_instant) {
    EXPECT_ROOTS(track_of("(y >= 1) + 2*(y > 1)", line, ""), 1.7, 1e-15, 1);
    EXPECT_ROOTS(track_of("(y >= 1) + 2*(y > 1)", slow_line, ""), 1.7, 1e-14, 1);
}

Test(scan, a_change_in_time_is_at_its_root_though_seen_only_after_it) {
    Track strict = track_of("t > 1", line, ""), weak = track_of("t >= 1", line, "");
    const Change after = next_change(&strict, 0, 3), on = next_change(&weak, 0, 3);
    cr_expect(after.at == 1 && after.seen == nextafter(1, 2));
    cr_expect(on.at == 1 && on.seen == 1);
}

static double brief_dip(double x) {
    return (x - 0.4) * (x - 0.4001);
}

Test(scan, it_tells_a_formula_from_a_margin_and_from_a_condition) {
    Track track = track_of("y > 0.2", line, "events = ({ when = `y > 0.7`; });");
    track.margin = brief_dip;
    const Change formula = next_change(&track, 0, 1), margin = next_change(&track, 0.3, 1),
                 condition = next_change(&track, 0.5, 1);
    EXPECT_NEAR(formula.seen, 0.2, 2e-16);
    EXPECT_NEAR(margin.seen, 0.4, 2e-16);
    EXPECT_NEAR(condition.seen, 0.7, 2e-16);
    cr_expect(formula.of_formula && !formula.of_margin);
    cr_expect(!margin.of_formula && margin.of_margin && brief_dip(margin.seen) < 0);
    cr_expect(!condition.of_formula && !condition.of_margin);
}

Test(scan, it_watches_only_held_switches_of_its_own_kind) {
    EXPECT_ROOTS(track_of("(t > 0.2) + (y > 0.6)", line, ""), 1, 2e-16, 0.6);
    for (SwitchState state = HELD; state < SWITCH_STATES; state++) {
        Track track = track_of("sign(y - 0.5)", line, "");
        switch_enter(track.switches, 0, state, -1);
        cr_expect_eq(isnan(next_change(&track, 0, 1).seen) != 0, state != HELD);
    }
}

static double hop(double x) {
    return x * (1 - x) - 1e-9;
}

Test(scan, hysteresis_hides_a_start_on_the_wrong_side_and_is_dropped_once_clear) {
    Track track = track_of("sign(y)", hop, "");
    switch_enter(track.switches, 0, HELD, 1);
    switch_count_as(&track.switches->record[0], hop(0), 1);
    cr_expect(isnan(next_change(&track, 0, 0.5).seen));
    EXPECT_NEAR(next_change(&track, 0.5, 2).seen, (1 + sqrt(1 - 4e-9)) / 2, 1e-15);
}
