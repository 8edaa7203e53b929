#include "study/rows/break_search.h"

#include "base/bracket.h"

// A break's g need only be fitted to this share of its distance from the break.
#define SHARE_OF_MARGIN 0.05

void break_search_create(BreakSearch *search, Segment *segment) {
    *search = (BreakSearch){segment, .is_resting = NEW(segment->setup->arena, bool,
                                                       segment->width - segment->subjects)};
}

static const Break *break_at(const Segment *segment, size_t i) {
    return &segment->run->evaluator.model->breaks.items[i - segment->subjects];
}

static double margin_of(const Break *it, Spread g) {
    if (it->table) {
        const double row = table_piece(it->table, g.low);
        return larger(
            smaller(g.low - table_knot(it->table, row), table_knot(it->table, row + 1) - g.high),
            0);
    }
    return it->kind == SWITCH_FLOOR ? smaller(g.low - floor(g.low), ceil(g.high) - g.high)
                                    : smaller(fabs(g.low - it->level), fabs(g.high - it->level));
}

double break_allowance(const Segment *segment, size_t i, Spread g) {
    return SHARE_OF_MARGIN * margin_of(break_at(segment, i), g);
}

// Whether a break's g has left the branch that the segment starts on.
static bool has_crossed(const BreakSearch *search, size_t i, double g) {
    const Segment *segment = search->segment;
    const Break *it = break_at(segment, i);
    const Switch as_switch = {it->kind, .table = it->table};
    return !search->is_resting[i - segment->subjects] &&
           !same_branch(switch_branch(&as_switch, segment->samples[i] - it->level),
                        switch_branch(&as_switch, g - it->level));
}

static bool any_has_crossed(const BreakSearch *search, const double *values) {
    for (size_t i = search->segment->subjects; i < search->segment->width; i++)
        if (has_crossed(search, i, values[i]))
            return true;
    return false;
}

static bool is_past_break(const BreakSearch *search, double t) {
    segment_sample(search->segment, t, search->segment->trial);
    return any_has_crossed(search, search->segment->trial);
}

// A time in the segment that lies beyond a break, or NaN. A g may cross and come back between two
// samples, so it is looked at where its fit turns as well.
static double time_past_break(BreakSearch *search) {
    const Segment *segment = search->segment;
    for (size_t i = segment->subjects; i < segment->width; i++) {
        const Spread g = segment_spread(segment, i);
        search->is_resting[i - segment->subjects] =
            g.all_finite && g.high - g.low <= segment->noise[i];
    }
    for (int j = 1; j < segment->count; j++)
        if (any_has_crossed(search, segment_values(segment, j)))
            return segment->t[j];
    for (size_t i = segment->subjects; i < segment->width; i++) {
        const Polynomial *fit = &segment->fits[i];
        const double reach = (1 + 2 * SHARE_OF_MARGIN) * polynomial_reach(fit);
        if (!has_crossed(search, i, fit->c[0] - reach) &&
            !has_crossed(search, i, fit->c[0] + reach))
            continue;
        double x[HIGHEST_DEGREE];
        for (int j = 0, turns = polynomial_turns(fit, x); j < turns; j++)
            if (is_past_break(search, segment_time(segment, x[j])))
                return segment_time(segment, x[j]);
    }
    return NAN;
}

// Most breaks lie at one end, where the solver has met them too, so a point just inside each end is
// tried before halving.
static void locate(BreakSearch *search, double before, double after) {
    const double direction = direction_of(&search->segment->setup->settings),
                 resolution = DBL_EPSILON * fabs(after - before),
                 inside = larger(4 * rounding_of(before, after), resolution);
    Bracket b = bracket_create(direction * before, direction * after, resolution);
    for (double x; bracket_next(&b, NAN, NAN, &x);) {
        if (b.iterations <= 2 && b.after - b.before > 2 * inside)
            x = b.iterations == 1 ? b.after - inside : b.before + inside;
        bracket_narrow(&b, x, is_past_break(search, direction * x));
    }
    search->before = direction * b.before;
    search->after = direction * b.after;
}

// Noise is measured only once there seems to be a break, as it may explain that away.
bool break_search_find(BreakSearch *search, double step) {
    Segment *segment = search->segment;
    if (segment->width == segment->subjects || isnan(time_past_break(search)))
        return false;
    segment_measure_noise(segment, step);
    const double past = time_past_break(search);
    if (isnan(past))
        return false;
    locate(search, segment->start, past);
    return true;
}

// At a true break some g passes through continuously. If all of them jump, that is rounding which
// changes too seldom to show as jitter.
void break_search_suspect_rounding(const BreakSearch *search) {
    Segment *segment = search->segment;
    double *before = segment->trial, *after = segment->trial + segment->width;
    segment_sample(segment, search->before, before);
    segment_sample(segment, search->after, after);
    for (size_t i = segment->subjects; i < segment->width; i++) {
        const Spread g = segment_spread(segment, i);
        if (has_crossed(search, i, after[i]) &&
            !(NOISE_PER_JITTER * fabs(after[i] - before[i]) >= g.high - g.low))
            return;
    }
    for (size_t i = 0; i < segment->width; i++)
        if (isfinite(after[i] - before[i]))
            segment->noise[i] =
                larger(NOISE_PER_JITTER * fabs(after[i] - before[i]), segment->noise[i]);
}
