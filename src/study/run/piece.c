#include "study/run/piece.h"

#include "study/run/column_sources.h"

// Over this share of a step, anything that can be followed is straight.
#define GRAIN 1e-10
// A jump of more than this share of the value is not put down to rounding.
#define HIGHEST_STAIR 1e-5

// Uneven and incommensurate, so that no symmetry or period hides behind them.
static const double test_at[PIECE_TESTS] = {-0.1458980337503155, 0.5615528128088303};

void piece_create(Piece *piece, const Setup *setup, Evaluator *evaluator, Trajectory *trajectory) {
    Arena *arena = setup->arena;
    const size_t subjects = setup->compiled->subjects.count,
                 width = subjects + evaluator->model->breaks.count;
    *piece = (Piece){setup,
                     evaluator,
                     trajectory,
                     .y = NEW(arena, double, evaluator->system.size),
                     .subjects = subjects,
                     .width = width,
                     .samples = NEW(arena, double, (PIECE_SAMPLES * width)),
                     .trial = NEW(arena, double, 2 * width),
                     .fits = NEW(arena, Polynomial, width),
                     .noise = NEW(arena, double, width)};
    for (int degree = 2; degree <= HIGHEST_DEGREE; degree++)
        nodes_create(&piece->nodes[degree], degree);
}

void piece_sample(const Piece *piece, double t, double *values) {
    const Compiled *compiled = piece->setup->compiled;
    const double *y = trajectory_state_at(piece->trajectory, t, piece->y),
                 *probes =
                     compiled->summarises_probes ? evaluator_probe(piece->evaluator, t, y) : y;
    const ColumnSources sources = column_sources(piece->evaluator, &t, y, probes);
    for (size_t i = 0; i < piece->subjects; i++)
        values[i] = column_value(&sources, &compiled->subjects.items[i]);
    for (size_t i = piece->subjects; i < piece->width; i++)
        values[i] = probes[compiled->probes_wanted + i - piece->subjects];
}

// A state is a polynomial already, so one test will do for it.
static int tests_of(const Piece *piece) {
    return piece->setup->compiled->summarises_probes ? PIECE_TESTS : 1;
}

void piece_fit(Piece *piece, double start, double end, int degree) {
    const Nodes *nodes = &piece->nodes[degree];
    piece->degree = degree;
    piece->count = degree + 1 + tests_of(piece);
    piece->start = piece->t[0] = start;
    piece->end = end;
    for (int j = 1; j < piece->count; j++) {
        piece->t[j] = j == degree
                          ? end
                          : piece_time(piece, j < degree ? nodes->x[j] : test_at[j - degree - 1]);
        piece_sample(piece, piece->t[j], piece_values(piece, j));
    }
    for (size_t i = 0; i < piece->width; i++)
        piece->fits[i] = polynomial_through(nodes, piece->samples + i, piece->width);
}

Spread piece_spread(const Piece *piece, size_t i) {
    Spread spread = {INFINITY, -INFINITY, false, true};
    for (int j = 0; j < piece->count; j++) {
        const double value = piece_values(piece, j)[i];
        const bool is_finite = isfinite(value);
        spread.low = smaller(value, spread.low);
        spread.high = larger(value, spread.high);
        spread.any_finite |= is_finite;
        spread.all_finite &= is_finite;
    }
    return spread;
}

double piece_fit_error(const Piece *piece, size_t i) {
    double error = 0;
    for (int test = 0; test < tests_of(piece); test++) {
        const double value = piece_values(piece, piece->degree + 1 + test)[i];
        error = larger(fabs(polynomial_at(&piece->fits[i], test_at[test]) - value), error);
    }
    return error;
}

// What is constant but for rounding has no size to go by, and is nowhere smooth.
void piece_measure_noise(Piece *piece, double step) {
    const double t = piece->t[piece->count - 1], room = fabs(piece->end - piece->start) / 8,
                 apart = smaller(larger(GRAIN * step, 16 * rounding_of(t, 0)), room);
    const double *middle = piece_values(piece, piece->count - 1);
    double *before = piece->trial, *after = piece->trial + piece->width;
    piece_sample(piece, t - apart, before);
    piece_sample(piece, t + apart, after);
    for (size_t i = 0; i < piece->width; i++) {
        const double jitter = fabs(before[i] - 2 * middle[i] + after[i]);
        if (isfinite(jitter))
            piece->noise[i] = larger(NOISE_PER_JITTER * jitter, piece->noise[i]);
    }
}

void piece_allow_for_stairs(Piece *piece) {
    for (size_t i = 0; i < piece->width; i++)
        if (isfinite(piece->samples[i]))
            piece->noise[i] = larger(smaller(NOISE_PER_JITTER * piece_fit_error(piece, i),
                                             HIGHEST_STAIR * fabs(piece->samples[i])),
                                     piece->noise[i]);
}
