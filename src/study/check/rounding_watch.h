// What rounding does to each state's rate along a run. A second run cannot show that, as it makes
// the same errors.
#ifndef STUDY_CHECK_ROUNDING_WATCH_H
#define STUDY_CHECK_ROUNDING_WATCH_H

#include "solver/trajectory.h"

// Of one state. All but the time are in its own units, and are summed over the run.
typedef struct {
    double peak;         // of its size, at the points that were looked at
    double terms;        // how large the terms of its rate could make it
    double cancellation; // the error that a formula which cancels could have left in it
    double signal;       // what other states should have added to it through such a formula
    double out_of_range; // the error from a term that has left the range of a double
    double doubted_from; // elapsed since the start
    // For an algebraic unknown: how large the terms of the constraints could make it, at its peak.
    double constraint_terms;
    double from_unresolved; // how large the unknowns that are unresolved could make it
} StateRounding;

typedef struct {
    StateRounding *state;
    double *room; // by state
    bool has_jacobian;
    double elapsed;
    uint64_t next_step;
} RoundingWatch;

void rounding_watch_create(Arena *arena, RoundingWatch *watch, size_t size);
void rounding_watch_start(RoundingWatch *watch, size_t size, bool has_jacobian);
// Call at each point. It looks at every one at first, and ever more seldom.
void rounding_watch_follow(RoundingWatch *watch, Trajectory *trajectory);

// Whether a state of this size is no more than the rounding in the terms of its rate.
static inline bool rounding_explains(const StateRounding *state, double size) {
    return size <= 100 * DBL_EPSILON * state->terms;
}

// In z: z = a - b, an error of rtol in a and b leaves no digit of a z that is this small.
static inline bool rounding_leaves_unresolved(const StateRounding *state, double size,
                                              double rtol) {
    return size < rtol * state->constraint_terms;
}

#endif
