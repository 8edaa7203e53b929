#include "study/run/break_search.h"

// A break's g need only be fitted to this share of its distance from the break.
#define SHARE_OF_MARGIN 0.05

void break_search_create(BreakSearch *search, Piece *piece) {
    *search = (BreakSearch){
        piece, .is_resting = NEW(piece->setup->arena, bool, piece->width - piece->subjects)};
}

static const Break *break_at(const Piece *piece, size_t i) {
    return &piece->evaluator->model->breaks.items[i - piece->subjects];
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

double break_allowance(const Piece *piece, size_t i, Spread g) {
    return SHARE_OF_MARGIN * margin_of(break_at(piece, i), g);
}

// Whether a break's g has left the branch that the piece starts on.
static bool has_crossed(const BreakSearch *search, size_t i, double g) {
    const Piece *piece = search->piece;
    const Break *it = break_at(piece, i);
    const Switch as_switch = {it->kind, .table = it->table};
    return !search->is_resting[i - piece->subjects] &&
           !same_branch(switch_branch(&as_switch, piece->samples[i] - it->level),
                        switch_branch(&as_switch, g - it->level));
}

static bool any_has_crossed(const BreakSearch *search, const double *values) {
    for (size_t i = search->piece->subjects; i < search->piece->width; i++)
        if (has_crossed(search, i, values[i]))
            return true;
    return false;
}

static bool is_past_break(const BreakSearch *search, double t) {
    piece_sample(search->piece, t, search->piece->trial);
    return any_has_crossed(search, search->piece->trial);
}

// A time in the piece that lies beyond a break, or NaN. A g may cross and come back between two
// samples, so it is looked at where its fit turns as well.
static double time_past_break(BreakSearch *search) {
    const Piece *piece = search->piece;
    for (size_t i = piece->subjects; i < piece->width; i++) {
        const Spread g = piece_spread(piece, i);
        search->is_resting[i - piece->subjects] = g.all_finite && g.high - g.low <= piece->noise[i];
    }
    for (int j = 1; j < piece->count; j++)
        if (any_has_crossed(search, piece_values(piece, j)))
            return piece->t[j];
    for (size_t i = piece->subjects; i < piece->width; i++) {
        const Polynomial *fit = &piece->fits[i];
        const double reach = (1 + 2 * SHARE_OF_MARGIN) * polynomial_reach(fit);
        if (!has_crossed(search, i, fit->c[0] - reach) &&
            !has_crossed(search, i, fit->c[0] + reach))
            continue;
        double x[HIGHEST_DEGREE];
        for (int j = 0, turns = polynomial_turns(fit, x); j < turns; j++)
            if (is_past_break(search, piece_time(piece, x[j])))
                return piece_time(piece, x[j]);
    }
    return NAN;
}

// By halving. Most breaks lie at one end, where the solver has met them too, so those come first.
static void locate(BreakSearch *search, double before, double after) {
    const double resolution = DBL_EPSILON * fabs(after - before),
                 hair = direction_of(&search->piece->setup->settings) *
                        larger(4 * rounding_of(before, after), resolution);
    const double guesses[] = {after - hair, before + hair};
    for (size_t i = 0; fabs(after - before) > resolution; i++) {
        const bool guesses_now = i < COUNT_OF(guesses) && fabs(after - before) > 2 * fabs(hair);
        const double t = guesses_now ? guesses[i] : before + (after - before) / 2;
        if (t == before || t == after)
            break;
        *(is_past_break(search, t) ? &after : &before) = t;
    }
    search->before = before;
    search->after = after;
}

// Noise is measured only once there seems to be a break, as it may explain that away.
bool break_search_find(BreakSearch *search, double step) {
    Piece *piece = search->piece;
    if (piece->width == piece->subjects || isnan(time_past_break(search)))
        return false;
    piece_measure_noise(piece, step);
    const double past = time_past_break(search);
    if (isnan(past))
        return false;
    locate(search, piece->start, past);
    return true;
}

// At a true break some g passes through continuously. If all of them jump, that is rounding which
// changes too seldom to show as jitter.
void break_search_suspect_rounding(const BreakSearch *search) {
    Piece *piece = search->piece;
    double *before = piece->trial, *after = piece->trial + piece->width;
    piece_sample(piece, search->before, before);
    piece_sample(piece, search->after, after);
    for (size_t i = piece->subjects; i < piece->width; i++) {
        const Spread g = piece_spread(piece, i);
        if (has_crossed(search, i, after[i]) &&
            !(NOISE_PER_JITTER * fabs(after[i] - before[i]) >= g.high - g.low))
            return;
    }
    for (size_t i = 0; i < piece->width; i++)
        if (isfinite(after[i] - before[i]))
            piece->noise[i] =
                larger(NOISE_PER_JITTER * fabs(after[i] - before[i]), piece->noise[i]);
}
