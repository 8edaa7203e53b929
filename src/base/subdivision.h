// Covers an interval with segments, each short enough to pass the caller's test. Their length is
// controlled like a step size:
//
//     while (s.at != s.end) {
//         const double to = subdivision_next(&s), misfit = test(s.at, to);
//         if (subdivision_judge(&s, to, misfit <= 1, segment_ratio(misfit, order)))
//             s.at = to;
//     }
#ifndef BASE_SUBDIVISION_H
#define BASE_SUBDIVISION_H

#include "base/numeric.h"

#include <stdbool.h>

typedef struct {
    double at, end;  // of what is still to be covered; either may be the greater
    double length;   // to try next. It carries over from one interval to the next
    double shortest; // a segment this short stands whatever the test says, so that the work ends
} Subdivision;

// Where the next segment ends. What is left is divided evenly, so that no sliver remains.
static inline double subdivision_next(const Subdivision *s) {
    const double rest = s->end - s->at, count = ceil(fabs(rest) / larger(s->length, s->shortest));
    return count > 1 ? s->at + rest / count : s->end;
}

// Whether the segment up to `to` stands. The next is to be `ratio` times as long.
static inline bool subdivision_judge(Subdivision *s, double to, bool passes, double ratio) {
    const double length = fabs(to - s->at);
    const bool is_shortest = smaller(length, s->length) <= s->shortest;
    // The last segment may be short only because the interval ends there.
    s->length = passes && to == s->end ? larger(ratio * length, s->length) : ratio * length;
    return passes || is_shortest;
}

// The ratio for a misfit that varies as the length to the power `order`, and may be up to 1. It
// aims a little inside that, and does not trust the power law very far.
static inline double segment_ratio(double misfit, int order) {
    return clamp(0.85 * (order == 2 ? 1 / sqrt(misfit) : pow(misfit, -1.0 / order)), 0.15, 4);
}

#endif
