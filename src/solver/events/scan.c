// A pair of roots can hide between two samples. So the stretch is covered in pieces, whose length
// is controlled like a step size: on each, every g must be nearly straight, or far from its root.
#include "solver/events/scan.h"

#include <string.h>

enum { SAMPLES = 4 }; // of a piece
// The secant may stall, so every so many iterations halve the bracket. The limit leaves room for
// that to narrow it to rounding.
enum { ITERATIONS_PER_HALVING = 8, MAX_LOCATING = 400 };
// Ties are sought this many times beyond a root, each twice as far as the last.
enum { MAX_NUDGES = 6 };
// Noise is never straight, so halving is rationed. A function of time is cheap, and seldom noise.
enum { HALVINGS_ON_STATE = 200, HALVINGS_ON_TIME = 1000000 };
// Uneven and incommensurate, so that no symmetry or period hides behind them.
static const double sample_at[SAMPLES] = {0, 0.3183098861837907, 0.7071067811865476, 1};
#define SHORTEST_PIECE 0x1p-24 // of the stretch
// A piece is resolved if each g strays from its chord by no more than the first share of its
// change, or the second of its distance from its root. Smaller shares miss less, and take more
// pieces.
#define BEND_PER_CHANGE 0.125
#define BEND_PER_MARGIN 0.25

typedef struct {
    Switches *switches;
    const Path *path;
    size_t count;
} Scan;

static bool is_scanned(const Scan *scan, size_t i) {
    return scan->switches->system->switches[i].depends_on_state == scan->path->on_state &&
           !scan->switches->state[i].released;
}

static void sample(const Scan *scan, double x, double *g) {
    scan->switches->evaluations++;
    scan->path->sample(scan->path->context, x);
    memcpy(g, scan->switches->system->g, scan->count * sizeof *g);
}

static bool has_left(const Scan *scan, size_t i, const double *g) {
    return is_scanned(scan, i) && switch_has_left(scan->switches, i, g[i]);
}

static bool any_has_left(const Scan *scan, const double *g) {
    for (size_t i = 0; i < scan->count; i++)
        if (has_left(scan, i, g))
            return true;
    return false;
}

// The end of the branch that is nearer to g.
static double threshold(const Scan *scan, size_t i, double g) {
    const SwitchState *state = &scan->switches->state[i];
    const Switch *it = &scan->switches->system->switches[i];
    if (it->kind == SWITCH_PIECE)
        return nearer_knot(it->table, state->branch, g);
    if (it->kind != SWITCH_FLOOR)
        return state->level;
    return state->branch + (g > state->branch + 0.5);
}

static bool is_resolved(const Scan *scan, double *const g[SAMPLES]) {
    for (size_t i = 0; i < scan->count; i++) {
        if (!is_scanned(scan, i))
            continue;
        double change = g[SAMPLES - 1][i] - g[0][i], bend = 0, margin = INFINITY;
        for (int j = 0; j < SAMPLES; j++) {
            bend = larger(fabs(g[j][i] - g[0][i] - sample_at[j] * change), bend);
            margin = smaller(fabs(g[j][i] - threshold(scan, i, g[j][i])), margin);
        }
        if (bend > BEND_PER_CHANGE * fabs(change) && bend > BEND_PER_MARGIN * margin)
            return false;
    }
    return true;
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

bool scan_for_change(Switches *switches, const Path *path, double from, double to, Change *change) {
    const Scan scan = {switches, path, switches->system->switch_count};
    const double shortest = larger(SHORTEST_PIECE * (to - from), 8 * rounding_of(from, to));
    const double resolution = (to - from) * DBL_EPSILON * (path->on_state ? 0.5 : DBL_EPSILON);
    double *stride = &switches->scan_stride[path->on_state], **g = switches->g;
    int halvings_left = path->on_state ? HALVINGS_ON_STATE : HALVINGS_ON_TIME;

    sample(&scan, from, g[0]);
    while (from < to) {
        double x[SAMPLES] = {from},
               length = smaller(larger(*stride / path->unit, shortest), to - from);
        for (int j = 1; j < SAMPLES; j++) {
            x[j] = sample_at[j] * length < to - from ? from + sample_at[j] * length : to;
            sample(&scan, x[j], g[j]);
        }
        if (length > shortest && !is_resolved(&scan, g) && halvings_left-- > 0) {
            *stride = length * path->unit / 2;
            continue;
        }
        for (size_t i = 0; i < scan.count; i++)
            switches->state[i].resting = g[0][i] == 0 && g[SAMPLES - 1][i] == 0;
        for (int j = 1; j < SAMPLES; j++) {
            if (any_has_left(&scan, g[j])) {
                *change =
                    locate(&scan, (Bracket){x[j - 1], x[j], g[j - 1], g[j], g[(j + 1) % SAMPLES]},
                           resolution, to);
                return true;
            }
        }
        drop_levels(&scan, g[SAMPLES - 1]);
        *stride = larger(*stride, 2 * length * path->unit);
        from = x[SAMPLES - 1];
        exchange(&g[0], &g[SAMPLES - 1]);
    }
    return false;
}
