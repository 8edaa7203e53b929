// A pair of roots can hide between two samples. So the stretch is covered in pieces, whose length
// is controlled like a step size: a piece that leaves any doubt is halved.
#include "solver/events/scan.h"

#include "solver/events/resolution.h"

#include <string.h>

// The secant may stall, so every so many iterations halve the bracket. The limit leaves room for
// that to narrow it to rounding.
enum { ITERATIONS_PER_HALVING = 8, MAX_LOCATING = 400 };
// Ties are sought this many times beyond a root, each twice as far as the last.
enum { MAX_NUDGES = 6 };
// Noise is never straight, so halving is rationed. A function of time is cheap, and seldom noise.
// Bounds have a ration of their own for each switch, and the greater of these caps it in a stretch.
enum { HALVINGS_ON_STATE = 200, HALVINGS_ON_TIME = 1000000 };
// Of the stretch. Samples alone are followed no further, as they cannot tell noise from a change.
#define SHORTEST_PIECE 0x1p-24

typedef struct {
    Switches *switches;
    const Path *path;
    size_t count;
    Enclosure *enclosure;
    const double *beyond; // while a change is located, the g of the sample that showed it
} Scan;

static bool is_scanned(const Scan *scan, size_t i) {
    return switch_is_watched(scan->switches, i, scan->path->on_state);
}

static void sample(const Scan *scan, double x, double *g) {
    scan->switches->evaluations++;
    scan->path->sample(scan->path->context, x);
    memcpy(g, scan->switches->system->g, scan->count * sizeof *g);
}

// A g that is exactly on its root may leave it backward by rounding, and would then cross it again.
static bool strays_from_root(const Scan *scan, size_t i, double g) {
    const SwitchState *state = &scan->switches->state[i];
    return scan->beyond && scan->switches->system->switches[i].kind == SWITCH_ZERO &&
           state->branch == 0 &&
           sign_of(g - state->level) != sign_of(scan->beyond[i] - state->level);
}

HOT_INLINE bool has_left(const Scan *scan, size_t i, const double *g) {
    return is_scanned(scan, i) && switch_has_left(scan->switches, i, g[i]) &&
           !strays_from_root(scan, i, g[i]);
}

static bool any_has_left(const Scan *scan, const double *g) {
    for (size_t i = 0; i < scan->count; i++)
        if (has_left(scan, i, g))
            return true;
    return false;
}

static double threshold(const Scan *scan, size_t i, double g) {
    return switch_threshold(scan->switches, i, g);
}

// The share of the bracket at which the first secant crosses.
static double secant_share(const Scan *scan, const double *low, const double *high, double bias) {
    double share = INFINITY;
    for (size_t i = 0; i < scan->count; i++) {
        if (has_left(scan, i, high)) {
            double root = threshold(scan, i, high[i]), to_go = bias * fabs(low[i] - root);
            share = smaller(to_go / (to_go + fabs(high[i] - root)), share);
        }
    }
    return share <= 1 ? share : 0.5;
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

// A change lies between two points; `trial` is room for the g of a third.
typedef struct {
    double before, after;
    double *low, *high, *trial;
} Bracket;

// The Illinois method. Where rounding makes g a staircase, its least move keeps growing.
static void narrow(const Scan *scan, Bracket *b, double resolution) {
    double bias = 1, least = larger(resolution, DBL_EPSILON / 2 * fabs(b->after));
    int last_side = 0;
    for (int iteration = 0; iteration < MAX_LOCATING; iteration++) {
        const double width = b->after - b->before, middle = b->before + width / 2;
        if (width <= resolution || middle <= b->before || middle >= b->after)
            return;
        double x = b->before + width * secant_share(scan, b->low, b->high, bias);
        if (x < b->before + least || x > b->after - least) {
            x = clamp(x, b->before + least, b->after - least);
            least *= 2;
        }
        if (least > width / 2 || (iteration + 1) % ITERATIONS_PER_HALVING == 0 || x <= b->before ||
            x >= b->after)
            x = middle;
        sample(scan, x, b->trial);
        const int side = any_has_left(scan, b->trial) ? 1 : -1;
        *(side > 0 ? &b->after : &b->before) = x;
        exchange(side > 0 ? &b->high : &b->low, &b->trial);
        bias = side != last_side ? 1 : side > 0 ? bias / 2 : bias * 2;
        last_side = side;
    }
}

// Whether moving on from `high` to `trial` changes only switches that were exactly on their root.
static bool adds_only_ties(const Scan *scan, const Bracket *b) {
    for (size_t i = 0; i < scan->count; i++)
        if (has_left(scan, i, b->trial) != has_left(scan, i, b->high) &&
            (has_left(scan, i, b->high) || b->high[i] != threshold(scan, i, b->trial[i])))
            return false;
    return true;
}

// Exactly on the root, y >= 1 has changed and y > 1 has not. They belong to one instant, so the
// change is taken as seen a little further on.
static Change locate(const Scan *scan, Bracket b, double resolution, double end) {
    narrow(scan, &b, resolution);
    const double width = b.after - b.before;
    Change change = {b.after, lies_on_root(scan, b.high, b.low) ? b.before : b.after};
    for (int i = 0; i < MAX_NUDGES && scan->count > 1 && lies_on_root(scan, b.high, b.high); i++) {
        const double x = smaller(change.seen + ldexp(width, i), end);
        sample(scan, x, b.trial);
        if (!adds_only_ties(scan, &b))
            break;
        change.seen = x;
        exchange(&b.high, &b.trial);
    }
    return change;
}

// A level has done its job once g is back beyond the true zero.
static void drop_levels(const Scan *scan, const double *g) {
    for (size_t i = 0; i < scan->count; i++) {
        SwitchState *state = &scan->switches->state[i];
        if (is_scanned(scan, i) && state->level != 0 && fabs(g[i]) > 2 * fabs(state->level))
            state->level = 0;
    }
}

static void sample_piece(const Scan *scan, int j, double x) {
    sample(scan, x, scan->switches->g[j]);
    if (scan->enclosure)
        enclosure_note_sample(scan->enclosure, j);
}

// 0 unless the piece's samples of switch i, which depends on time alone, are all noise.
static double noise_in_piece(const Scan *scan, size_t i) {
    if (!enclosure_has(scan->enclosure, i))
        return 0;
    const double noise = ROUNDINGS_OF_NOISE * enclosure_rounding(scan->enclosure, i);
    for (int j = 0; j < SCAN_SAMPLES; j++)
        if (!(fabs(scan->switches->g[j][i]) <= 2 * noise))
            return 0;
    return isfinite(noise) ? noise : 0;
}

// The first change that the samples show, if there is one.
static bool locate_in_piece(const Scan *scan, const double x[SCAN_SAMPLES], double resolution,
                            double end, Change *change) {
    double *const *g = scan->switches->g;
    for (int j = 1; j < SCAN_SAMPLES; j++) {
        if (any_has_left(scan, g[j])) {
            for (size_t i = 0; i < scan->count; i++) {
                SwitchState *state = &scan->switches->state[i];
                if (scan->path->on_state)
                    state->swing = fabs(g[j][i] - g[j - 1][i]);
                else if (state->level == 0 && has_left(scan, i, g[j]))
                    state->noise = noise_in_piece(scan, i);
            }
            const Bracket bracket = {x[j - 1], x[j], g[j - 1], g[j], g[(j + 1) % SCAN_SAMPLES]};
            Scan locating = *scan;
            locating.beyond = memcpy(g[(j + 2) % SCAN_SAMPLES], g[j], scan->count * sizeof **g);
            *change = locate(&locating, bracket, resolution, end);
            return true;
        }
    }
    return false;
}

bool scan_for_change(Switches *switches, const Path *path, double from, double to, Change *change) {
    const Scan scan = {switches, path, switches->system->switch_count,
                       .enclosure = switches->enclosure[path->on_state]};
    const double finest = 8 * rounding_of(from, to),
                 shortest = larger(SHORTEST_PIECE * (to - from), finest);
    const double resolution = (to - from) * DBL_EPSILON * (path->on_state ? 0.5 : DBL_EPSILON);
    double *stride = &switches->scan_stride[path->on_state], **g = switches->g, least = shortest;
    int left_for_samples = path->on_state ? HALVINGS_ON_STATE : HALVINGS_ON_TIME,
        left_for_bounds = HALVINGS_ON_TIME;

    sample_piece(&scan, 0, from);
    while (from < to) {
        double x[SCAN_SAMPLES] = {from},
               length = smaller(larger(*stride / path->unit, least), to - from);
        for (int j = 1; j < SCAN_SAMPLES; j++) {
            x[j] = sample_at[j] * length < to - from ? from + sample_at[j] * length : to;
            sample_piece(&scan, j, x[j]);
        }
        const PieceDoubts doubts =
            length > finest ? resolution_doubts(switches, path->on_state, x, g) : (PieceDoubts){0};
        if (doubts.by_bounds)
            least = finest;
        if ((doubts.by_bounds && left_for_bounds-- > 0) ||
            (doubts.by_samples && length > shortest && left_for_samples-- > 0)) {
            *stride = length * path->unit / 2;
            continue;
        }
        for (size_t i = 0; i < scan.count; i++)
            switches->state[i].resting = g[0][i] == 0 && g[SCAN_SAMPLES - 1][i] == 0;
        if (locate_in_piece(&scan, x, resolution, to, change))
            return true;
        drop_levels(&scan, g[SCAN_SAMPLES - 1]);
        *stride = larger(*stride, 2 * length * path->unit);
        from = x[SCAN_SAMPLES - 1];
        exchange(&g[0], &g[SCAN_SAMPLES - 1]);
        if (scan.enclosure)
            enclosure_move_on(scan.enclosure);
    }
    return false;
}
