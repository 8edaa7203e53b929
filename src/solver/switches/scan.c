// A pair of roots can hide between two samples. So the stretch is subdivided, and a segment that
// leaves any doubt (resolution.h) is halved.
#include "solver/switches/scan.h"

#include "base/bracket.h"
#include "base/subdivision.h"
#include "solver/switches/resolution.h"

// Ties are sought this many times beyond a root, each twice as far as the last.
enum { MAX_NUDGES = 6 };
// A noisy g never looks resolved, so the halvings in one scan are limited. A g of time alone is
// cheap and seldom noise, so it gets far more. Those that bounds ask for are counted by switch.
enum { HALVINGS_ON_STATE = 200, HALVINGS_ON_TIME = 1000000 };
// Of the stretch. Samples alone are followed no further, as they cannot tell noise from a change.
#define SHORTEST_SEGMENT 0x1p-24

// A sample has the g of each switch, and then the margins.
typedef struct {
    Switches *switches;
    const Path *path;
    size_t switch_count, count;
    Enclosure *enclosure;
    const double *beyond; // while a change is located, the sample that showed it
} Scan;

static void sample(const Scan *scan, double x, double *g) {
    scan->switches->evaluations++;
    scan->path->sample(scan->path->context, x, g + scan->switch_count);
    memcpy(g, scan->switches->system->g, scan->switch_count * sizeof *g);
}

// An equality whose g is exactly on its root may leave it backward by rounding, and would then
// cross it again. Only the side that it ends up on counts.
static bool strays_from_root(const Scan *scan, size_t i, double g) {
    const SwitchRecord *record = &scan->switches->record[i];
    return scan->beyond && scan->switches->system->switches[i].kind == SWITCH_ZERO &&
           record->branch == 0 &&
           sign_of(g - record->hysteresis) != sign_of(scan->beyond[i] - record->hysteresis);
}

HOT_INLINE bool has_left(const Scan *scan, size_t i, const double *g) {
    if (i >= scan->switch_count)
        return g[i] < 0;
    return switch_is_watched(scan->switches, i, scan->path->on_state) &&
           switch_has_left(scan->switches, i, g[i]) && !strays_from_root(scan, i, g[i]);
}

static bool any_has_left(const Scan *scan, const double *g) {
    for (size_t i = 0; i < scan->count; i++)
        if (has_left(scan, i, g))
            return true;
    return false;
}

static double threshold(const Scan *scan, size_t i, double g) {
    return i < scan->switch_count ? switch_threshold(scan->switches, i, g) : 0;
}

// Whether a switch that has left at `high` has g exactly on its threshold in `g`.
static bool lies_on_root(const Scan *scan, const double *high, const double *g) {
    for (size_t i = 0; i < scan->count; i++)
        if (has_left(scan, i, high) && g[i] == threshold(scan, i, high[i]))
            return true;
    return false;
}

static void exchange(double **a, double **b) {
    double *kept = *a;
    *a = *b;
    *b = kept;
}

// The samples at the two ends of a bracket, and room for a third.
typedef struct {
    double *low, *high, *trial;
} Ends;

// The secant is that of the switch which, by its own secant, changes first.
static bool next_trial(const Scan *scan, Bracket *bracket, const Ends *ends, double *x) {
    double first = INFINITY, before = NAN, after = NAN;
    for (size_t i = 0; i < scan->count; i++) {
        if (!has_left(scan, i, ends->high))
            continue;
        const double root = threshold(scan, i, ends->high[i]), to_go = fabs(ends->low[i] - root),
                     past = fabs(ends->high[i] - root);
        if (to_go / (to_go + past) < first) {
            first = to_go / (to_go + past);
            before = to_go;
            after = past;
        }
    }
    return bracket_next(bracket, before, after, x);
}

// Whether moving on from `high` to `trial` changes only switches that were exactly on their root.
static bool adds_only_ties(const Scan *scan, const Ends *ends) {
    for (size_t i = 0; i < scan->count; i++)
        if (has_left(scan, i, ends->trial) != has_left(scan, i, ends->high) &&
            (has_left(scan, i, ends->high) || ends->high[i] != threshold(scan, i, ends->trial[i])))
            return false;
    return true;
}

static Change locate(const Scan *scan, Bracket bracket, Ends ends, double end) {
    for (double x; next_trial(scan, &bracket, &ends, &x);) {
        sample(scan, x, ends.trial);
        const bool is_past = any_has_left(scan, ends.trial);
        bracket_narrow(&bracket, x, is_past);
        exchange(is_past ? &ends.high : &ends.low, &ends.trial);
    }
    for (size_t i = 0; i < scan->switch_count; i++)
        scan->switches->record[i].scan.jump = fabs(ends.high[i] - ends.low[i]);
    Change change = {.seen = bracket.after,
                     .at =
                         lies_on_root(scan, ends.high, ends.low) ? bracket.before : bracket.after};
    // Exactly on the root, y >= 1 has changed and y > 1 has not. They belong to one instant, so the
    // change is taken as seen a little further on.
    for (int i = 0; i < MAX_NUDGES && scan->count > 1 && lies_on_root(scan, ends.high, ends.high);
         i++) {
        const double x = smaller(change.seen + ldexp(bracket.after - bracket.before, i), end);
        sample(scan, x, ends.trial);
        if (!adds_only_ties(scan, &ends))
            break;
        change.seen = x;
        exchange(&ends.high, &ends.trial);
    }
    const Switch *switches = scan->switches->system->switches;
    for (size_t i = 0; i < scan->count; i++) {
        if (i >= scan->switch_count)
            change.of_margin |= has_left(scan, i, ends.high);
        else if (has_left(scan, i, ends.high))
            change.of_formula |= switches[i].feeds_derivative || switches[i].feeds_summary;
    }
    return change;
}

// Hysteresis has done its job once g is well away from the true root.
static void drop_hysteresis(const Scan *scan, const double *g) {
    for (size_t i = 0; i < scan->switch_count; i++) {
        SwitchRecord *record = &scan->switches->record[i];
        if (record->hysteresis != 0 && switch_is_watched(scan->switches, i, scan->path->on_state) &&
            fabs(switch_offset(scan->switches, i, g[i])) > 2 * fabs(record->hysteresis))
            record->hysteresis = 0;
    }
}

static void sample_segment(const Scan *scan, int j, double x) {
    sample(scan, x, scan->switches->g[j]);
    if (scan->enclosure)
        enclosure_note_sample(scan->enclosure, j);
}

// 0 unless the segment's samples of switch i, which depends on time alone, are all noise.
static double noise_in_segment(const Scan *scan, size_t i) {
    if (!enclosure_has(scan->enclosure, i))
        return 0;
    const double noise = ROUNDINGS_OF_NOISE * enclosure_rounding(scan->enclosure, i);
    for (int j = 0; j < SCAN_SAMPLES; j++)
        if (!(fabs(scan->switches->g[j][i]) <= 2 * noise))
            return 0;
    return isfinite(noise) ? noise : 0;
}

// The first change that the samples show, if there is one.
static bool locate_in_segment(const Scan *scan, const double x[SCAN_SAMPLES], double resolution,
                              double end, Change *change) {
    double *const *g = scan->switches->g;
    int j = 1;
    while (j < SCAN_SAMPLES && !any_has_left(scan, g[j]))
        j++;
    if (j == SCAN_SAMPLES)
        return false;
    for (size_t i = 0; i < scan->switch_count; i++) {
        SwitchRecord *record = &scan->switches->record[i];
        if (scan->path->on_state)
            record->scan.swing = fabs(g[j][i] - g[j - 1][i]);
        else if (record->hysteresis == 0 && has_left(scan, i, g[j]))
            record->scan.noise = noise_in_segment(scan, i);
    }
    Scan locating = *scan;
    locating.beyond = memcpy(g[(j + 2) % SCAN_SAMPLES], g[j], scan->count * sizeof **g);
    *change = locate(&locating, bracket_create(x[j - 1], x[j], resolution),
                     (Ends){g[j - 1], g[j], g[(j + 1) % SCAN_SAMPLES]}, end);
    return true;
}

bool scan_for_change(Switches *switches, const Path *path, double from, double to, Change *change) {
    const size_t count = switches->system->switch_count;
    const Scan scan = {switches, path, count, count + path->margins,
                       .enclosure = switches->enclosure[path->on_state]};
    const double finest = 8 * rounding_of(from, to),
                 shortest = larger(SHORTEST_SEGMENT * (to - from), finest);
    const double resolution = (to - from) * DBL_EPSILON * (path->on_state ? 0.5 : DBL_EPSILON);
    double *length_in_time = &switches->segment_length[path->on_state], **g = switches->g;
    int left_for_samples = path->on_state ? HALVINGS_ON_STATE : HALVINGS_ON_TIME,
        left_for_bounds = HALVINGS_ON_TIME;

    sample_segment(&scan, 0, from);
    for (Subdivision s = {from, to, *length_in_time / path->unit, shortest}; s.at < to;) {
        const double end = subdivision_next(&s), length = end - s.at;
        double x[SCAN_SAMPLES] = {s.at};
        for (int j = 1; j < SCAN_SAMPLES; j++)
            sample_segment(&scan, j,
                           x[j] = j + 1 < SCAN_SAMPLES ? s.at + sample_at[j] * length : end);
        const SegmentDoubts doubts =
            length > finest ? resolution_doubts(switches, path->on_state, path->margins, x, g)
                            : (SegmentDoubts){0};
        if (doubts.by_bounds)
            s.shortest = finest;
        const bool passes = !(doubts.by_bounds && left_for_bounds-- > 0) &&
                            !(doubts.by_samples && length > shortest && left_for_samples-- > 0);
        *length_in_time = s.length * path->unit;
        if (!subdivision_judge(&s, end, passes, passes ? 2 : 0.5))
            continue;

        for (size_t i = 0; i < count; i++)
            switches->record[i].scan.is_resting = g[0][i] == 0 && g[SCAN_SAMPLES - 1][i] == 0;
        if (locate_in_segment(&scan, x, resolution, to, change))
            return true;
        *length_in_time = s.length * path->unit;
        drop_hysteresis(&scan, g[SCAN_SAMPLES - 1]);
        s.at = end;
        exchange(&g[0], &g[SCAN_SAMPLES - 1]);
        if (scan.enclosure)
            enclosure_move_on(scan.enclosure);
    }
    return false;
}
