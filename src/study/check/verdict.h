// What a check has found: how large the error is, in which state, from when, and why.
#ifndef STUDY_CHECK_VERDICT_H
#define STUDY_CHECK_VERDICT_H

#include "study/check/check.h"

// A run whose error is over this draws a warning.
#define INACCURATE 0.01

typedef enum {
    DOUBT_NONE,
    DOUBT_DRIFT,
    DOUBT_TREND, // drift that will be too much by the end, which the check did not reach
    DOUBT_CHAOS,
    DOUBT_GROWTH,
    DOUBT_ATOL,
    DOUBT_FEATURE,
    DOUBT_STEP,
    DOUBT_STABILITY,
    DOUBT_CANCELLATION, // which no tolerance mends, and no second run can measure
    DOUBT_RANGE,        // the same: a term has left the range of a double
    DOUBT_BARRIER       // the tighter run failed
} Doubt;

// Times are elapsed since the start.
typedef struct {
    double error; // of the run; NaN if the check did not reach the end
    Doubt doubt;
    double error_found; // so far
    size_t state;       // that is in doubt
    size_t below_atol;  // for DOUBT_ATOL, the state that was
    double trusted_for; // while the error is not clearly over INACCURATE
    double safe_for;    // while it is well under
    double checked_for, check_rtol;
    double operations; // that it took to find out
} Verdict;

#define NO_VERDICT ((Verdict){.error = NAN})

Verdict verdict_of(const Check *check);

static inline bool is_from_rounding(Doubt doubt) {
    return doubt == DOUBT_CANCELLATION || doubt == DOUBT_RANGE;
}

// Whether the error grew, after this time, faster than drift could make it.
bool grows_exponentially_after(const Check *check, double elapsed);

#endif
