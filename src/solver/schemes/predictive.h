// Gustafsson's predictive step control, for the one-step methods: an ideal step that has been
// shrinking is expected to go on so.
//
// Each step waits for this, so it avoids divisions by working in *octaves*: log2 of a ratio of
// steps. The error is a weighted mean square, which varies as the step to the power 2 * `order`.
#ifndef SOLVER_SCHEMES_PREDICTIVE_H
#define SOLVER_SCHEMES_PREDICTIVE_H

#include "solver/schemes/step_size.h"

// 0.7 of the step that would just meet the tolerance; more only adds rejections.
#define SAFE_OCTAVES (-0.5)
// The error varies too steeply to be extrapolated further than eightfold up, or sixteenfold down.
#define MOST_GROWTH 3
#define MOST_SHRINKING (-4)
#define MOST_TREND (-1) // a step is not expected to shrink by more than half

typedef struct Predictive {
    double ideal_octave; // log2 of the ideal step, as the last accepted step had it
    double most_growth;  // none, after a rejection
} Predictive;

#define PREDICTIVE_START ((Predictive){-INFINITY, MOST_GROWTH})

static inline double ideal_octaves(double error, int order) {
    return SAFE_OCTAVES - coarse_log2(error) * (0.5 / order);
}

// These return the ratio of the next step size to the last, which was k.

static inline double predictive_accept(Predictive *p, double error, double k, int order) {
    const double ideal = smaller(ideal_octaves(error, order), MOST_GROWTH), octave = rough_log2(k);
    const double trend = clamp(ideal + (octave - p->ideal_octave), MOST_TREND, 0),
                 most = p->most_growth;
    *p = (Predictive){ideal + octave, MOST_GROWTH};
    return small_exp2(smaller(ideal + trend, most));
}

static inline double predictive_reject(Predictive *p, double error, int order) {
    p->most_growth = 0;
    return small_exp2(larger(ideal_octaves(error, order), MOST_SHRINKING));
}

#endif
