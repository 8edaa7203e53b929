// A part of a step, on which each *subject* (a state or helper whose extremes, integral or mean are
// wanted) is sampled and fitted by a polynomial.
#ifndef STUDY_ROWS_SEGMENT_H
#define STUDY_ROWS_SEGMENT_H

#include "base/polynomial.h"
#include "study/run/run.h"

// A fit is tested at up to this many points between its nodes.
enum { SEGMENT_TESTS = 2, SEGMENT_SAMPLES = HIGHEST_DEGREE + 1 + SEGMENT_TESTS };

typedef struct {
    const Setup *setup;
    Run *run;
    Nodes nodes[HIGHEST_DEGREE + 1]; // by degree
    double *y;                       // interpolated

    size_t subjects;  // a sample holds one value of each
    double *samples;  // at the nodes from start to end, and then at the tests
    double *trial;    // room for two more
    Polynomial *fits; // by subject
    double *noise;    // by subject: how much it has lately jittered

    double start, end;
    int degree, count;         // of the fits; of the samples
    double t[SEGMENT_SAMPLES]; // of each
} Segment;

// Of one subject, over all the samples.
typedef struct {
    double low, high;
    bool any_finite, all_finite;
} Spread;

void segment_create(Segment *segment, Run *run);
// One sample, at a time between the trajectory's last two points.
void segment_sample(const Segment *segment, double t, double *values);
// Moves the segment. The first sample must already be that at `start`.
void segment_fit(Segment *segment, double start, double end, int degree);

Spread segment_spread(const Segment *segment, size_t i);
// The largest error of subject i's fit at the test points.
double segment_fit_error(const Segment *segment, size_t i);

// These two raise `noise`. The first takes a second difference over a tiny fraction of `step`. But
// rounding can also make flat stairs wider than that, so the second takes the fit's error as noise.
void segment_measure_noise(Segment *segment, double step);
void segment_allow_for_stairs(Segment *segment);

static inline double *segment_values(const Segment *segment, int sample) {
    return segment->samples + (size_t)sample * segment->subjects;
}

// For an x of the fits, which runs from -1 to 1.
static inline double segment_time(const Segment *segment, double x) {
    return segment->start + (x + 1) / 2 * (segment->end - segment->start);
}

#endif
