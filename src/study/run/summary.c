#include "study/run/summary.h"

// A fit is held to this share of rtol, within these bounds.
#define SHARE_OF_RTOL 0.1
#define TIGHTEST 1e-12
#define LOOSEST 1e-7
// A piece this short is taken as it is. Each misfit near the bound raises it, so that a subject
// which is nowhere smooth cannot hold up the run. Both are shares of the step.
#define SHORTEST_AT_FIRST 0x1p-48
#define SHORTEST_AT_LAST 0x1p-14
#define NEARLY_SHORTEST 1000 // times the bound
// Over this share of a step, anything that can be followed is straight.
#define GRAIN 1e-10
#define NOISE_PER_JITTER 8
// A singularity jitters too, so noise is soon forgotten: unless a step is full of tiny pieces.
#define TINY 1e-6
enum { MOST_TINY_PIECES = 2000 };
#define HIGHEST_STAIR 1e-5 // of the value
// A break's g need only be fitted to this share of its distance from the break.
#define SHARE_OF_MARGIN 0.05
// A new extreme is read from the solution rather than the fit, unless samples are this long.
enum { WIDEST_SAMPLED_AGAIN = 256 };

// A fit is tested between its nodes, where no symmetry or period can hide.
enum { TESTS = 2, MOST_SAMPLES = HIGHEST_DEGREE + 1 + TESTS };
static const double test_at[TESTS] = {-0.1458980337503155, 0.5615528128088303};

typedef struct {
    const Nodes *nodes;
    int count;              // of samples: the nodes, and then the tests
    double t[MOST_SAMPLES]; // of each
    double start, end;
} Piece;

Summary *summary_create(const Setup *setup, Evaluator *evaluator, Trajectory *trajectory) {
    Arena *arena = setup->arena;
    const size_t subjects = setup->compiled->subjects.count,
                 breaks = evaluator->model->breaks.count, width = subjects + breaks;
    Summary *s = NEW(arena, Summary, 1);
    *s = (Summary){setup,
                   evaluator,
                   trajectory,
                   NEW(arena, double, subjects *SUMMARY_KINDS),
                   .subjects = subjects,
                   .width = width,
                   .y = NEW(arena, double, evaluator->system.size),
                   .samples = NEW(arena, double, width *MOST_SAMPLES),
                   .trial = NEW(arena, double, 2 * width),
                   .noise = NEW(arena, double, width),
                   .fits = NEW(arena, Polynomial, width),
                   .is_resting = NEW(arena, bool, breaks)};
    for (int degree = 2; degree <= HIGHEST_DEGREE; degree++)
        nodes_create(&s->nodes[degree], degree);
    return s;
}

static double direction(const Summary *s) {
    return direction_of(&s->setup->settings);
}

void summary_start(Summary *s) {
    const Settings *settings = &s->setup->settings;
    s->has_begun = s->break_ahead = false;
    s->from = s->t =
        direction(s) * larger(direction(s) * s->setup->rows.from, direction(s) * settings->t_start);
    s->step_end = NAN;
    s->length = INFINITY;
    s->tolerance = clamp(SHARE_OF_RTOL * settings->rtol, TIGHTEST, LOOSEST);
    memset(s->noise, 0, s->width * sizeof *s->noise);
}

static double *sample_of(const Summary *s, int j) {
    return s->samples + (size_t)j * s->width;
}

static void sample(const Summary *s, double t, double *values) {
    const Compiled *compiled = s->setup->compiled;
    const double *y = s->trajectory->point.y;
    if (t != s->trajectory->point.t) {
        trajectory_interpolate(s->trajectory, t, s->y);
        y = s->y;
    }
    const double *probes = compiled->summarises_probes ? evaluator_probe(s->evaluator, t, y) : y;
    const double *const sources[] = {[COLUMN_TIME] = &t,
                                     [COLUMN_STATE] = y,
                                     [COLUMN_PARAMETER] = evaluator_parameters(s->evaluator),
                                     [COLUMN_PROBE] = probes,
                                     [COLUMN_ERROR] = y};
    for (size_t i = 0; i < s->subjects; i++) {
        const Column *subject = &compiled->subjects.items[i];
        values[i] = sources[subject->kind][subject->index] -
                    (subject->kind == COLUMN_ERROR ? probes[subject->probe] : 0);
    }
    for (size_t i = s->subjects; i < s->width; i++)
        values[i] = probes[compiled->probes_wanted + i - s->subjects];
}

static double time_at(const Piece *piece, double x) {
    return piece->start + (x + 1) / 2 * (piece->end - piece->start);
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
    sample(s, t, s->samples);
    for (size_t i = 0; i < s->subjects; i++) {
        double *cells = &s->cells[i * SUMMARY_KINDS];
        const double value = s->samples[i];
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

// That of the interpolant, so that a state takes one piece; a helper is given more.
static int degree_for_step(const Summary *s) {
    const MethodId id = s->trajectory->stepper.workspace.method;
    const int own = id == METHOD_DOP853    ? 7
                    : id == METHOD_RODAS5P ? 4
                    : id == METHOD_RKF45   ? 6
                    : id == METHOD_BDF     ? 5
                                           : 2;
    return s->length < s->step                      ? HIGHEST_DEGREE
           : !s->setup->compiled->summarises_probes ? own
           : own > 2                                ? HIGHEST_DEGREE
                                                    : 4;
}

static void sample_piece(Summary *s, Piece *piece, double end) {
    const int degree = degree_for_step(s);
    piece->nodes = &s->nodes[degree];
    piece->count = degree + 1 + (s->setup->compiled->summarises_probes ? TESTS : 1);
    piece->start = piece->t[0] = s->t;
    piece->end = end;
    for (int j = 1; j < piece->count; j++) {
        piece->t[j] =
            j == degree ? end
                        : time_at(piece, j < degree ? piece->nodes->x[j] : test_at[j - degree - 1]);
        sample(s, piece->t[j], sample_of(s, j));
    }
    for (size_t i = 0; i < s->width; i++)
        s->fits[i] = polynomial_through(piece->nodes, s->samples + i, s->width);
}

// What is constant but for rounding has no size to go by, and is nowhere smooth.
static void measure_noise(Summary *s, const Piece *piece) {
    const double t = piece->t[piece->count - 1], room = fabs(piece->end - piece->start) / 8,
                 apart = smaller(larger(GRAIN * s->step, 16 * rounding_of(t, 0)), room);
    const double *middle = sample_of(s, piece->count - 1);
    sample(s, t - apart, s->trial);
    sample(s, t + apart, s->trial + s->width);
    for (size_t i = 0; i < s->width; i++) {
        const double jitter = fabs(s->trial[i] - 2 * middle[i] + s->trial[s->width + i]);
        if (isfinite(jitter))
            s->noise[i] = larger(NOISE_PER_JITTER * jitter, s->noise[i]);
    }
}

typedef struct {
    double low, high;
    int finite; // how many samples are
} Spread;

static Spread spread_of(const Summary *s, const Piece *piece, size_t i) {
    Spread spread = {INFINITY, -INFINITY, 0};
    for (int j = 0; j < piece->count; j++) {
        const double value = sample_of(s, j)[i];
        spread.low = smaller(value, spread.low);
        spread.high = larger(value, spread.high);
        spread.finite += isfinite(value) != 0;
    }
    return spread;
}

static const Break *break_at(const Summary *s, size_t i) {
    return &s->evaluator->model->breaks.items[i - s->subjects];
}

// Whether a break's g has left the branch that the piece starts on.
static bool has_crossed(const Summary *s, size_t i, double g) {
    const Break *it = break_at(s, i);
    const Switch as_switch = {it->kind, .table = it->table};
    const double from = switch_branch(&as_switch, s->samples[i] - it->level),
                 to = switch_branch(&as_switch, g - it->level);
    return !s->is_resting[i - s->subjects] && from != to && !(isnan(from) && isnan(to));
}

static bool any_has_crossed(const Summary *s, const double *values) {
    for (size_t i = s->subjects; i < s->width; i++)
        if (has_crossed(s, i, values[i]))
            return true;
    return false;
}

static double margin_of(const Summary *s, size_t i, Spread g) {
    const Break *it = break_at(s, i);
    if (it->table) {
        const double piece = table_piece(it->table, g.low);
        return larger(smaller(g.low - table_knot(it->table, piece),
                              table_knot(it->table, piece + 1) - g.high),
                      0);
    }
    return it->kind == SWITCH_FLOOR ? smaller(g.low - floor(g.low), ceil(g.high) - g.high)
                                    : smaller(fabs(g.low - it->level), fabs(g.high - it->level));
}

static double fit_error(const Summary *s, const Piece *piece, size_t i) {
    const int first_test = piece->nodes->degree + 1;
    double error = 0;
    for (int j = first_test; j < piece->count; j++)
        error = larger(
            fabs(polynomial_at(&s->fits[i], test_at[j - first_test]) - sample_of(s, j)[i]), error);
    return error;
}

// Rounding may make stairs too wide to show as jitter, and far too many to follow.
static void allow_for_stairs(Summary *s, const Piece *piece) {
    for (size_t i = 0; i < s->width; i++)
        if (isfinite(s->samples[i]))
            s->noise[i] = larger(smaller(NOISE_PER_JITTER * fit_error(s, piece, i),
                                         HIGHEST_STAIR * fabs(s->samples[i])),
                                 s->noise[i]);
}

// The worst fit's error, as a multiple of what is allowed.
static double misfit(const Summary *s, const Piece *piece) {
    // The samples are not quite where the nodes are.
    const double blur =
        16 * rounding_of(piece->end, s->setup->settings.t_start) / fabs(piece->end - piece->start);
    double worst = 0;
    for (size_t i = 0; i < s->width; i++) {
        const Spread spread = spread_of(s, piece, i);
        if (spread.finite < piece->count) {
            const bool matters =
                i < s->subjects && isfinite(s->cells[i * SUMMARY_KINDS + SUMMARY_INTEGRAL]);
            if (spread.finite > 0 && matters)
                return INFINITY;
            continue;
        }
        const double allowed = s->tolerance * larger(-spread.low, spread.high) +
                               blur * (spread.high - spread.low) + DBL_MIN +
                               (i < s->subjects ? 0 : SHARE_OF_MARGIN * margin_of(s, i, spread));
        // Noise does not shrink with the piece, so it must not keep the piece from growing.
        worst = larger((fit_error(s, piece, i) - s->noise[i]) / allowed, worst);
    }
    return worst;
}

// A time in the piece that lies beyond a break, or NaN. A g may cross and come back between two
// samples, so it is looked at where its fit turns as well.
static double time_past_break(Summary *s, const Piece *piece) {
    for (size_t i = s->subjects; i < s->width; i++) {
        const Spread spread = spread_of(s, piece, i);
        s->is_resting[i - s->subjects] =
            spread.finite == piece->count && spread.high - spread.low <= s->noise[i];
    }
    for (int j = 1; j < piece->count; j++)
        if (any_has_crossed(s, sample_of(s, j)))
            return piece->t[j];
    for (size_t i = s->subjects; i < s->width; i++) {
        const Polynomial *fit = &s->fits[i];
        const double reach = (1 + 2 * SHARE_OF_MARGIN) * polynomial_reach(fit);
        if (!has_crossed(s, i, fit->c[0] - reach) && !has_crossed(s, i, fit->c[0] + reach))
            continue;
        double x[HIGHEST_DEGREE];
        for (int j = 0, turns = polynomial_turns(fit, x); j < turns; j++) {
            sample(s, time_at(piece, x[j]), s->trial);
            if (any_has_crossed(s, s->trial))
                return time_at(piece, x[j]);
        }
    }
    return NAN;
}

// By halving. Most breaks lie at one end, where the solver has met them too, so those come first.
static void locate_break(Summary *s, double after) {
    const double resolution = DBL_EPSILON * fabs(after - s->t);
    const double hair = direction(s) * larger(4 * rounding_of(s->t, after), resolution);
    const double guesses[] = {after - hair, s->t + hair};
    double before = s->t;
    for (size_t i = 0; fabs(after - before) > resolution; i++) {
        const bool guesses_now = i < COUNT_OF(guesses) && fabs(after - before) > 2 * fabs(hair);
        const double t = guesses_now ? guesses[i] : before + (after - before) / 2;
        if (t == before || t == after)
            break;
        sample(s, t, s->trial);
        *(any_has_crossed(s, s->trial) ? &after : &before) = t;
    }
    // A second break before the first shows that they come thickly.
    if (s->break_ahead)
        s->length = larger(2 * fabs(after - s->t), s->length / 16);
    s->break_ahead = true;
    s->before_break = before;
    s->after_break = after;
}

// At a true break some g passes through continuously. If all of them jump, that is rounding which
// changes too seldom to show as jitter.
static void suspect_rounding(Summary *s, const Piece *piece) {
    double *before = s->trial, *after = s->trial + s->width;
    sample(s, s->before_break, before);
    sample(s, s->after_break, after);
    for (size_t i = s->subjects; i < s->width; i++) {
        const Spread g = spread_of(s, piece, i);
        if (has_crossed(s, i, after[i]) &&
            !(NOISE_PER_JITTER * fabs(after[i] - before[i]) >= g.high - g.low))
            return;
    }
    for (size_t i = 0; i < s->width; i++)
        if (isfinite(after[i] - before[i]))
            s->noise[i] = larger(NOISE_PER_JITTER * fabs(after[i] - before[i]), s->noise[i]);
}

static bool finds_break(Summary *s, const Piece *piece) {
    if (s->width == s->subjects || isnan(time_past_break(s, piece)))
        return false;
    measure_noise(s, piece);
    const double past = time_past_break(s, piece);
    if (isnan(past))
        return false;
    locate_break(s, past);
    if (s->tiny_pieces >= MOST_TINY_PIECES)
        suspect_rounding(s, piece);
    return true;
}

static void note_turns(Summary *s, const Piece *piece, size_t i) {
    double *cells = &s->cells[i * SUMMARY_KINDS], x[HIGHEST_DEGREE];
    const Polynomial *fit = &s->fits[i];
    const double reach = polynomial_reach(fit);
    if (!(fit->c[0] + reach > cells[SUMMARY_MAX] || fit->c[0] - reach < cells[SUMMARY_MIN]))
        return;
    for (int j = 0, turns = polynomial_turns(fit, x); j < turns; j++) {
        const double t = time_at(piece, x[j]);
        double value = polynomial_at(fit, x[j]);
        if (s->width <= WIDEST_SAMPLED_AGAIN &&
            (value > cells[SUMMARY_MAX] || value < cells[SUMMARY_MIN])) {
            sample(s, t, s->trial);
            value = s->trial[i];
        }
        note_value(cells, t, value);
    }
}

static void accept(Summary *s, const Piece *piece, bool fits) {
    const double *last = sample_of(s, piece->nodes->degree), *inner = last + s->width;
    for (size_t i = 0; i < s->subjects; i++) {
        double *cells = &s->cells[i * SUMMARY_KINDS];
        // An end may be infinite where the integral is not.
        const double mean = polynomial_mean(&s->fits[i]);
        cells[SUMMARY_INTEGRAL] += (piece->end - piece->start) * (isfinite(mean) ? mean : inner[i]);
        if (fits && isfinite(mean))
            note_turns(s, piece, i);
        else
            for (int j = 1; j < piece->nodes->degree; j++)
                note_value(cells, piece->t[j], sample_of(s, j)[i]);
        note_value(cells, piece->end, last[i]);
    }
    for (size_t i = 0; i < s->width; i++) {
        s->samples[i] = last[i];
        if (s->tiny_pieces < MOST_TINY_PIECES)
            s->noise[i] /= 2;
    }
    s->t = piece->end;
}

static void try_piece(Summary *s, double target) {
    const double rest = fabs(target - s->t), longest = larger(s->length, s->shortest);
    const bool is_last = rest <= longest;
    Piece piece;
    sample_piece(s, &piece, is_last ? target : s->t + (target - s->t) / ceil(rest / longest));
    s->tiny_pieces += fabs(piece.end - piece.start) < TINY * s->step;
    if (finds_break(s, &piece))
        return;
    double error = misfit(s, &piece);
    if (error > 1) {
        measure_noise(s, &piece);
        if (s->tiny_pieces >= MOST_TINY_PIECES)
            allow_for_stairs(s, &piece);
        error = misfit(s, &piece);
    }
    const double length = fabs(piece.end - piece.start);
    if (error > 1 || s->length < INFINITY) {
        const double ideal =
            length * clamp(0.8 * pow(error, -1.0 / (piece.nodes->degree + 1)), 0.2, 4);
        s->length = error > 1 || !is_last ? ideal : larger(ideal, s->length);
    }
    if (!(error > 1) || smaller(length, longest) <= s->shortest)
        accept(s, &piece, !(error > 1));
    if (error > 1 && length < NEARLY_SHORTEST * s->shortest)
        s->shortest = larger(smaller(1.2 * s->shortest, SHORTEST_AT_LAST * s->step), s->shortest);
}

static void enter_step(Summary *s) {
    s->step_end = s->trajectory->point.t;
    s->step = fabs(s->step_end - s->t);
    s->tiny_pieces = 0;
    s->shortest = larger(SHORTEST_AT_FIRST * s->step, 4 * rounding_of(s->t, s->step_end));
    if (s->length > 2 * s->step)
        s->length = INFINITY;
}

bool summary_reach(Summary *s, double t, size_t most) {
    if (direction(s) * (t - s->t) < 0)
        return true;
    if (!s->has_begun || t == s->t)
        jump_to(s, s->t);
    if (s->step_end != s->trajectory->point.t)
        enter_step(s);
    for (size_t pieces = 0; s->t != t; pieces++) {
        if (pieces == most)
            return false;
        if (s->break_ahead && s->t == s->before_break) {
            jump_to(s, s->after_break);
            s->break_ahead = false;
        } else {
            try_piece(s, s->break_ahead ? s->before_break : t);
        }
    }
    for (size_t i = 0; i < s->subjects; i++) {
        double *cells = &s->cells[i * SUMMARY_KINDS];
        cells[SUMMARY_MEAN] =
            t == s->from ? s->samples[i] : cells[SUMMARY_INTEGRAL] / (t - s->from);
    }
    return true;
}
