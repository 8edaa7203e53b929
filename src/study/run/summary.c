#include "study/run/summary.h"

#include "study/run/pole_search.h"

// A fit is held to this share of rtol, within these bounds.
#define SHARE_OF_RTOL 0.1
#define TIGHTEST 1e-12
#define LOOSEST 1e-7
// A piece this short is taken as it is. Each misfit near the bound raises it, so that a subject
// which is nowhere smooth cannot hold up the run. Both are shares of the step.
#define SHORTEST_AT_FIRST 0x1p-48
#define SHORTEST_AT_LAST 0x1p-14
#define NEARLY_SHORTEST 1000 // times the bound
#define SHORTEST_GROWTH 1.2  // at each such misfit
// The next piece aims this far inside the tolerance, within these ratios to the last.
#define PIECE_SAFETY 0.8
#define LEAST_PIECE_RATIO 0.2
#define MOST_PIECE_RATIO 4
// Noise that stays within the tolerance can still shrink the pieces without end. So in a piece
// under this share of the step it is measured from this error on, about PIECE_SAFETY to the ninth
// power.
#define SHORT 1e-3
#define LEAST_ERROR_THAT_SHRINKS 0.1
// A singularity jitters too, so noise is soon forgotten: unless a step is full of tiny pieces.
#define TINY 1e-6
enum { MOST_TINY_PIECES = 2000 };
// A new extreme is read from the solution rather than the fit, unless a sample has more places than
// this: with a sample for each subject, the work grows as their square.
enum { WIDEST_SAMPLED_AGAIN = 256 };

Summary *summary_create(const Setup *setup, Evaluator *evaluator, Trajectory *trajectory) {
    Summary *s = NEW(setup->arena, Summary, 1);
    s->cells = NEW(setup->arena, double, (SUMMARY_KINDS * setup->compiled->subjects.count));
    piece_create(&s->piece, setup, evaluator, trajectory);
    break_search_create(&s->breaks, &s->piece);
    return s;
}

void summary_start(Summary *s) {
    const Setup *setup = s->piece.setup;
    const double direction = direction_of(&setup->settings);
    s->has_begun = s->break_ahead = false;
    s->from = s->t =
        direction * larger(direction * setup->rows.from, direction * setup->settings.t_start);
    s->step_end = s->pole_at = NAN;
    s->length = INFINITY;
    s->tolerance = clamp(SHARE_OF_RTOL * setup->settings.rtol, TIGHTEST, LOOSEST);
    memset(s->piece.noise, 0, s->piece.width * sizeof(double));
}

static double *cells_of(const Summary *s, size_t subject) {
    return &s->cells[subject * SUMMARY_KINDS];
}

// Where a subject has once had no value, it has no extremes. Of equal ones the first stands.
static void note_value(double *cells, double t, double value) {
    if (isnan(value)) {
        cells[SUMMARY_MAX] = cells[SUMMARY_MIN] = NAN;
        cells[SUMMARY_ARGMAX] = cells[SUMMARY_ARGMIN] = NAN;
    }
    if (value > cells[SUMMARY_MAX]) {
        cells[SUMMARY_MAX] = value;
        cells[SUMMARY_ARGMAX] = t;
    }
    if (value < cells[SUMMARY_MIN]) {
        cells[SUMMARY_MIN] = value;
        cells[SUMMARY_ARGMIN] = t;
    }
}

// Moves to `t`, which is no more than a rounding error away, with whatever jump lies there.
static void jump_to(Summary *s, double t) {
    piece_sample(&s->piece, t, s->piece.samples);
    for (size_t i = 0; i < s->piece.subjects; i++) {
        double *cells = cells_of(s, i);
        const double value = s->piece.samples[i];
        if (!s->has_begun) {
            cells[SUMMARY_MAX] = cells[SUMMARY_MIN] = value;
            cells[SUMMARY_ARGMAX] = cells[SUMMARY_ARGMIN] = t;
            cells[SUMMARY_INTEGRAL] = 0;
        }
        note_value(cells, t, value);
        if (isfinite(value))
            cells[SUMMARY_INTEGRAL] += (t - s->t) * value;
    }
    s->has_begun = true;
    s->t = t;
}

static int degree_of_interpolant(MethodId method) {
    switch (method) {
    case METHOD_DOP853: return 7;
    case METHOD_RKF45: return 6;
    case METHOD_BDF: return 5;
    case METHOD_RODAS5P: return 4;
    default: return 2;
    }
}

// That of the interpolant, so that a state takes one piece; a helper is given more.
static int degree_for_step(const Summary *s) {
    const int own = degree_of_interpolant(s->piece.trajectory->stepper.workspace.method);
    if (s->length < s->step)
        return HIGHEST_DEGREE;
    if (!s->piece.setup->compiled->summarises_probes)
        return own;
    return own > 2 ? HIGHEST_DEGREE : 4;
}

static bool has_many_tiny_pieces(const Summary *s) {
    return s->tiny_pieces >= MOST_TINY_PIECES;
}

// The worst fit's error, as a multiple of what is allowed.
static double misfit(const Summary *s) {
    const Piece *piece = &s->piece;
    // The samples are not quite where the nodes are.
    const double blur = 16 * rounding_of(piece->end, piece->setup->settings.t_start) /
                        fabs(piece->end - piece->start);
    double worst = 0;
    for (size_t i = 0; i < piece->width; i++) {
        const Spread spread = piece_spread(piece, i);
        const bool is_subject = i < piece->subjects;
        if (!spread.all_finite) {
            if (spread.any_finite && is_subject && isfinite(cells_of(s, i)[SUMMARY_INTEGRAL]))
                return INFINITY;
            continue;
        }
        const double allowed = s->tolerance * larger(-spread.low, spread.high) +
                               blur * (spread.high - spread.low) + DBL_MIN +
                               (is_subject ? 0 : break_allowance(piece, i, spread));
        // Noise does not shrink with the piece, so it must not keep the piece from growing.
        worst = larger((piece_fit_error(piece, i) - piece->noise[i]) / allowed, worst);
    }
    return worst;
}

// The same, once noise has had the chance to explain a misfit.
static double misfit_beyond_noise(Summary *s) {
    const double error = misfit(s);
    const bool is_short = fabs(s->piece.end - s->piece.start) < SHORT * s->step;
    if (!(error > (is_short ? LEAST_ERROR_THAT_SHRINKS : 1)))
        return error;
    piece_measure_noise(&s->piece, s->step);
    if (has_many_tiny_pieces(s))
        piece_allow_for_stairs(&s->piece);
    return misfit(s);
}

static bool finds_break(Summary *s) {
    if (!break_search_find(&s->breaks, s->step))
        return false;
    // A second break before the first shows that they come thickly.
    if (s->break_ahead)
        s->length = larger(2 * fabs(s->breaks.after - s->t), s->length / 16);
    s->break_ahead = true;
    if (has_many_tiny_pieces(s))
        break_search_suspect_rounding(&s->breaks);
    return true;
}

static void note_turns(double *cells, const Piece *piece, size_t i) {
    const Polynomial *fit = &piece->fits[i];
    const double reach = polynomial_reach(fit);
    if (!(fit->c[0] + reach > cells[SUMMARY_MAX] || fit->c[0] - reach < cells[SUMMARY_MIN]))
        return;
    double x[HIGHEST_DEGREE];
    for (int j = 0, turns = polynomial_turns(fit, x); j < turns; j++) {
        const double t = piece_time(piece, x[j]);
        double value = polynomial_at(fit, x[j]);
        if (piece->width <= WIDEST_SAMPLED_AGAIN &&
            (value > cells[SUMMARY_MAX] || value < cells[SUMMARY_MIN])) {
            piece_sample(piece, t, piece->trial);
            value = piece->trial[i];
        }
        note_value(cells, t, value);
    }
}

static void note_pole(Summary *s, size_t i) {
    double *integral = &cells_of(s, i)[SUMMARY_INTEGRAL];
    const double step_start = s->step_end - direction_of(&s->piece.setup->settings) * s->step,
                 t = isnan(*integral)
                         ? NAN
                         : pole_search(&s->piece, i, interval_between(step_start, s->step_end));
    if (isnan(t))
        return;
    *integral = NAN;
    if (isnan(s->pole_at)) {
        s->pole_at = t;
        s->pole_of = i;
    }
}

static void accept(Summary *s, bool fits) {
    Piece *piece = &s->piece;
    const double *last = piece_values(piece, piece->degree),
                 *inner = piece_values(piece, piece->degree + 1);
    for (size_t i = 0; i < piece->subjects; i++) {
        double *cells = cells_of(s, i);
        if (s->length < s->step)
            note_pole(s, i);
        // An end may be infinite where the integral is not.
        const double mean = polynomial_mean(&piece->fits[i]);
        cells[SUMMARY_INTEGRAL] += (piece->end - piece->start) * (isfinite(mean) ? mean : inner[i]);
        if (fits && isfinite(mean))
            note_turns(cells, piece, i);
        else
            for (int j = 1; j < piece->degree; j++)
                note_value(cells, piece->t[j], piece_values(piece, j)[i]);
        note_value(cells, piece->end, last[i]);
    }
    for (size_t i = 0; i < piece->width; i++) {
        piece->samples[i] = last[i];
        if (!has_many_tiny_pieces(s))
            piece->noise[i] /= 2;
    }
    s->t = piece->end;
}

// The length of a piece is controlled like a step size.
static void try_piece(Summary *s, double target) {
    const double rest = fabs(target - s->t), longest = larger(s->length, s->shortest);
    const bool is_last = rest <= longest;
    const double end = is_last ? target : s->t + (target - s->t) / ceil(rest / longest),
                 length = fabs(end - s->t);
    piece_fit(&s->piece, s->t, end, degree_for_step(s));
    s->tiny_pieces += length < TINY * s->step;
    if (finds_break(s))
        return;
    const double error = misfit_beyond_noise(s);
    const bool fits = !(error > 1);
    if (!fits || s->length < INFINITY) {
        const double ideal = length * clamp(PIECE_SAFETY * pow(error, -1.0 / (s->piece.degree + 1)),
                                            LEAST_PIECE_RATIO, MOST_PIECE_RATIO);
        s->length = fits && is_last ? larger(ideal, s->length) : ideal;
    }
    if (fits || smaller(length, longest) <= s->shortest)
        accept(s, fits);
    if (!fits && length < NEARLY_SHORTEST * s->shortest)
        s->shortest =
            larger(smaller(SHORTEST_GROWTH * s->shortest, SHORTEST_AT_LAST * s->step), s->shortest);
}

static void enter_step(Summary *s) {
    s->step_end = s->piece.trajectory->point.t;
    s->step = fabs(s->step_end - s->t);
    s->tiny_pieces = 0;
    s->shortest = larger(SHORTEST_AT_FIRST * s->step, 4 * rounding_of(s->t, s->step_end));
    if (s->length > 2 * s->step)
        s->length = INFINITY;
}

bool summary_reach(Summary *s, double t, size_t most) {
    if (direction_of(&s->piece.setup->settings) * (t - s->t) < 0)
        return true;
    if (!s->has_begun || t == s->t)
        jump_to(s, s->t);
    if (s->step_end != s->piece.trajectory->point.t)
        enter_step(s);
    for (size_t pieces = 0; s->t != t; pieces++) {
        if (pieces == most)
            return false;
        if (s->break_ahead && s->t == s->breaks.before) {
            jump_to(s, s->breaks.after);
            s->break_ahead = false;
        } else {
            try_piece(s, s->break_ahead ? s->breaks.before : t);
        }
    }
    for (size_t i = 0; i < s->piece.subjects; i++) {
        double *cells = cells_of(s, i);
        cells[SUMMARY_MEAN] =
            t == s->from ? s->piece.samples[i] : cells[SUMMARY_INTEGRAL] / (t - s->from);
    }
    return true;
}

void summary_warn(const Summary *s) {
    const Setup *setup = s->piece.setup;
    if (!isnan(s->pole_at))
        warn(setup->arena, NOWHERE,
             "'%s' has a pole at t = %.12g, or a peak too narrow to follow; from there on it has "
             "no integral or mean, and its "
             "extremes mean nothing\nlook for a division by something that reaches zero, or leave "
             "that time out with t_end or output.from",
             setup->compiled->subjects.items[s->pole_of].name, s->pole_at);
}
