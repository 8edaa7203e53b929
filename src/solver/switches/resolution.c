// Intervals decide for a curved switch. Where they cannot, and for the other switches, g must be
// nearly straight or far from its root.
#include "solver/switches/resolution.h"

// g may stray from its chord by the first fraction of its change, or the second of its distance
// from its root. Smaller fractions miss less, and take more segments.
#define BEND_PER_CHANGE 0.125
#define BEND_PER_DISTANCE 0.25
// No point of a segment is farther from a sample than this fraction of its length.
#define FARTHEST_FROM_SAMPLE 0.2
// A g that moves by no more than so many times its rounding error, as at a tangency, is left to the
// samples. To look closer would find noise, and take it for chatter.
#define NOISE_PER_ROUNDING 1024

// Bounds on sin(t) - sin(t) include both signs however short the segment, so halving might never
// end. So each switch has a budget of halvings: smaller on the state, where samples cost more and
// noise is common. It earns some back when its bounds settle a segment and are nearly as tight as
// the samples, as g then needed the halvings; but not if the samples differ only by noise.
enum { HALVINGS_OWED_ON_TIME = 20000, HALVINGS_OWED_ON_STATE = 2000, HALVINGS_EARNED = 64 };
#define NEARLY_TIGHT 64

typedef enum { SETTLED, IN_DOUBT, UNDECIDABLE } Finding;

static bool keeps_branch(const Switches *switches, size_t i, Interval g) {
    return !switch_has_left(switches, i, g.low) && !switch_has_left(switches, i, g.high);
}

// Of switch i; any number if one of them is not finite.
static Interval range_of_samples(double *const g[SCAN_SAMPLES], size_t i) {
    Interval range = interval_at(g[0][i]);
    for (int j = 0; j < SCAN_SAMPLES; j++)
        range = isfinite(g[j][i]) ? interval_hull(range, interval_at(g[j][i])) : ANY_NUMBER;
    return range;
}

// A monotonic g hides no roots. Any other strays from its samples only as far as its slope allows.
static Finding judge_by_slope(const Switches *switches, Enclosure *enclosure, size_t i,
                              Interval seen, double length) {
    const Interval slope = enclosure_slope(enclosure, i), bounds = enclosure_g(enclosure, i);
    const Interval near =
        interval_widen(seen, FARTHEST_FROM_SAMPLE * length * interval_size(slope).high);
    if (!isfinite(interval_width(near) + interval_width(bounds)))
        return IN_DOUBT;
    const Interval both = interval_clamp(near, bounds.low, bounds.high);
    if (!interval_has_both_signs(slope) || keeps_branch(switches, i, both))
        return SETTLED;
    return interval_width(both) <= NOISE_PER_ROUNDING * enclosure_rounding(enclosure, i)
               ? UNDECIDABLE
               : IN_DOUBT;
}

static Finding judge_by_bounds(Switches *switches, bool on_state, size_t i,
                               double *const g[SCAN_SAMPLES], double length) {
    Enclosure *enclosure = switches->enclosure[on_state];
    SwitchRecord *record = &switches->record[i];
    // Bounds cannot tell where a g that is NaN gets a value again.
    if (!enclosure_has(enclosure, i) || isnan(record->branch))
        return UNDECIDABLE;
    const Interval bounds = enclosure_g(enclosure, i), seen = range_of_samples(g, i);
    const Finding finding = keeps_branch(switches, i, bounds)
                                ? SETTLED
                                : judge_by_slope(switches, enclosure, i, seen, length);
    int *owed = &record->scan.halvings_owed;
    if (finding == SETTLED && *owed > 0 &&
        interval_width(bounds) <= NEARLY_TIGHT * interval_width(seen) &&
        interval_width(seen) > ROUNDINGS_OF_NOISE * enclosure_rounding(enclosure, i))
        *owed = *owed > HALVINGS_EARNED ? *owed - HALVINGS_EARNED : 0;
    if (finding == SETTLED)
        return SETTLED;
    if (*owed == (on_state ? HALVINGS_OWED_ON_STATE : HALVINGS_OWED_ON_TIME))
        return UNDECIDABLE;
    ++*owed;
    return finding;
}

HOT_INLINE bool bends_near_root(const Switches *switches, Enclosure *enclosure, size_t i,
                                double *const g[SCAN_SAMPLES]) {
    const double change = g[SCAN_SAMPLES - 1][i] - g[0][i];
    double bend = 0, distance = INFINITY;
    for (int j = 0; j < SCAN_SAMPLES; j++)
        bend = larger(fabs(g[j][i] - g[0][i] - sample_at[j] * change), bend);
    if (!(bend > BEND_PER_CHANGE * fabs(change)))
        return false;
    const bool is_switch = i < switches->system->switch_count;
    for (int j = 0; j < SCAN_SAMPLES; j++)
        distance = smaller(fabs(g[j][i] - (is_switch ? switch_threshold(switches, i, g[j][i]) : 0)),
                           distance);
    if (!(bend > BEND_PER_DISTANCE * distance))
        return false;
    // Noise is never straight, however short the segment.
    const double rounding = enclosure_has(enclosure, i) ? enclosure_rounding(enclosure, i) : 0;
    return !isfinite(rounding) || bend > ROUNDINGS_OF_NOISE * rounding;
}

SegmentDoubts resolution_doubts(Switches *switches, bool on_state, size_t margins,
                                const double x[SCAN_SAMPLES], double *const g[SCAN_SAMPLES]) {
    if (switches->enclosure[on_state]) {
        enclosure_bound(switches->enclosure[on_state], x);
        switches->evaluations += SCAN_SAMPLES; // it costs about as much as they do
    }
    SegmentDoubts doubts = {0};
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        if (!switch_is_watched(switches, i, on_state))
            continue;
        const Finding finding =
            judge_by_bounds(switches, on_state, i, g, x[SCAN_SAMPLES - 1] - x[0]);
        doubts.by_bounds |= finding == IN_DOUBT;
        doubts.by_samples |= finding == UNDECIDABLE &&
                             bends_near_root(switches, switches->enclosure[on_state], i, g);
    }
    for (size_t i = 0; i < margins; i++)
        doubts.by_samples |= bends_near_root(switches, NULL, switches->system->switch_count + i, g);
    return doubts;
}
