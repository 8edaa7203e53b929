// In a sweep or a fit, a run can hand its attempts at a step to one lane of a vector (lanes/). It
// does all else itself, from guards to events, so its results are a single run's to the last bit.
#ifndef SOLVER_WORKSPACE_LANE_LINK_H
#define SOLVER_WORKSPACE_LANE_LINK_H

#include "code/program.h"
#include "solver/system/outcome.h"

// A one-step method's attempt, as a program and its registers.
typedef struct {
    const Program *program;
    int order;
    uint64_t evaluations, factorizations;
    uint32_t t, t_end, h, y;
    uint32_t lowest; // each state's least value at any stage, if that is kept; or else `y`
    uint32_t error, stiffness; // as a Candidate has them
    uint32_t breakdown;        // over 1 or NaN if a pivot or a value went bad on the way

    RegisterList varying; // the inputs that change from one attempt to the next
    RegisterList results; // those that are read after every attempt; others are fetched
    RegisterList carried_from, carried_to; // from an accepted attempt to the next
} Attempt;

static inline void attempt_count(const Attempt *attempt, uint64_t times, Work *work) {
    work->rhs_evals += times * attempt->evaluations;
    work->jacobians += times * attempt->factorizations;
    work->factorizations += times * attempt->factorizations;
}

typedef struct {
    bool is_on;
    const Attempt *awaited;     // planned in the run's own registers; or NULL
    struct Predictive *control; // of the scheme that planned it
    double unwatched_until; // the time, times the direction, before which no one needs its points
    bool is_served;         // the results are in the run's own registers now
    bool was_served;        // at some time in this run

    // The lane's registers, while they hold the last attempt; or NULL.
    const double *values;
    size_t stride;
} LaneLink;

// Brings registers that the last attempt wrote into the run's own, if it was made in a lane.
static inline void lane_fetch(const LaneLink *lane, double *own, uint32_t first, size_t count) {
    for (size_t at = first; lane->values && at < first + count; at++)
        own[at] = lane->values[at * lane->stride];
}

#endif
