#include "study/rows/pole_search.h"

// A pole is sought only where the fit is off by more than this fraction of the values.
#define UNFOLLOWED 1e-3
// The subject is sampled at distances from its peak that grow by a fixed ratio. The nearest is this
// many segments away, so that it hardly matters where in the segment the pole is.
#define NEAREST 32
#define RATIO 4
enum { DISTANCES = 4 };
// The integral of 1/x^p diverges from p = 1 on. The slack allows for the place of the pole.
#define LEAST_ORDER 0.96
// Two estimates of p must agree to this fraction, which they would not for noise.
#define ORDER_SPREAD 0.1

// The sample that is largest, or has no value.
static int peak_of(const Segment *segment, size_t i) {
    int peak = 0;
    for (int j = 0; j < segment->count; j++) {
        if (!isfinite(segment_values(segment, j)[i]))
            return j;
        if (fabs(segment_values(segment, j)[i]) > fabs(segment_values(segment, peak)[i]))
            peak = j;
    }
    return peak;
}

// Estimates p in c + 1/x^p on one side of the peak. It takes differences, so that c drops out.
static bool falls_off_as_pole(const Segment *segment, size_t i, int peak, double distance,
                              Interval step) {
    double value[DISTANCES];
    for (int j = 0; j < DISTANCES; j++) {
        const double t = segment->t[peak] + distance * pow(RATIO, j);
        if (t <= step.low || t >= step.high)
            return false;
        segment_sample(segment, t, segment->trial);
        value[j] = segment->trial[i];
        if (fabs(segment_values(segment, peak)[i]) <= RATIO * fabs(value[j]))
            return false;
    }
    const double near = log((value[0] - value[1]) / (value[1] - value[2])) / log(RATIO),
                 far = log((value[1] - value[2]) / (value[2] - value[3])) / log(RATIO);
    return far >= LEAST_ORDER && fabs(near - far) <= ORDER_SPREAD * far;
}

double pole_search(const Segment *segment, size_t i, Interval step) {
    const double nearest = NEAREST * fabs(segment->end - segment->start);
    if (nearest >= interval_width(step))
        return NAN;
    const Spread spread = segment_spread(segment, i);
    if (spread.all_finite
            ? segment_fit_error(segment, i) <= UNFOLLOWED * larger(-spread.low, spread.high)
            : !spread.any_finite)
        return NAN;
    const int peak = peak_of(segment, i);
    return falls_off_as_pole(segment, i, peak, -nearest, step) ||
                   falls_off_as_pole(segment, i, peak, nearest, step)
               ? segment->t[peak]
               : NAN;
}
