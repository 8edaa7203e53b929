// A piece of a step, on which the subjects of the summaries are sampled and fitted by polynomials.
#ifndef STUDY_RUN_PIECE_H
#define STUDY_RUN_PIECE_H

#include "model/evaluator.h"
#include "problem/setup.h"
#include "solver/trajectory.h"
#include "study/run/polynomial.h"

// A fit is tested at up to this many points between its nodes.
enum { PIECE_TESTS = 2, PIECE_SAMPLES = HIGHEST_DEGREE + 1 + PIECE_TESTS };
// One look at the jitter may happen to see little of the noise.
#define NOISE_PER_JITTER 8

typedef struct {
    const Setup *setup;
    Evaluator *evaluator;
    Trajectory *trajectory;
    Nodes nodes[HIGHEST_DEGREE + 1]; // by degree
    double *y;                       // interpolated

    // A sample holds the subjects, and then the g of each break.
    size_t subjects, width;
    double *samples;  // at the nodes from start to end, and then at the tests
    double *trial;    // room for two more
    Polynomial *fits; // by place in a sample
    double *noise;    // by place in a sample: how much it has lately jittered

    double start, end;
    int degree, count;       // of the fits; of the samples
    double t[PIECE_SAMPLES]; // of each
} Piece;

// Of one place, over all the samples.
typedef struct {
    double low, high;
    bool any_finite, all_finite;
} Spread;

void piece_create(Piece *piece, const Setup *setup, Evaluator *evaluator, Trajectory *trajectory);
// One sample, at a time between the trajectory's last two points.
void piece_sample(const Piece *piece, double t, double *values);
// Moves the piece. The first sample must already be that at `start`.
void piece_fit(Piece *piece, double start, double end, int degree);

Spread piece_spread(const Piece *piece, size_t i);
// The largest at the tests.
double piece_fit_error(const Piece *piece, size_t i);

// These two raise `noise`: by what is left of each place's bend over a tiny share of `step`; and by
// its fit's error, for rounding that makes stairs too wide to show in that way.
void piece_measure_noise(Piece *piece, double step);
void piece_allow_for_stairs(Piece *piece);

static inline double *piece_values(const Piece *piece, int sample) {
    return piece->samples + (size_t)sample * piece->width;
}

// For an x of the fits, which runs from -1 to 1.
static inline double piece_time(const Piece *piece, double x) {
    return piece->start + (x + 1) / 2 * (piece->end - piece->start);
}

#endif
