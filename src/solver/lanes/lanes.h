// Many fixed-step runs of one small system at once, a run to each lane of the vector registers.
//
// Lanes share the method and the times. Nothing passes between them: each has its own Jacobian,
// pivots and count of iterations, so its result does not depend on its neighbours.
#ifndef SOLVER_LANES_LANES_H
#define SOLVER_LANES_LANES_H

#include "code/program.h"
#include "solver/control/clock.h"
#include "solver/outcome.h"
#include "solver/schemes/history.h"
#include "solver/settings.h"

// Like System, but each number is a row of LANES, on a cache line's boundary. The functions work
// on the first `count` lanes, a multiple of VECTOR_GROUP.
typedef struct {
    void *context;
    size_t size; // at most SMALL_SIZE
    double *y;
    void (*evaluate)(void *context, double t, size_t count);
    const double *f;
    void (*differentiate)(void *context, double t, size_t count);
    const double *jacobian;
    Pattern pattern;
} LaneSystem;

typedef struct {
    LaneSystem *system;
    const struct LaneKernels *kernels;
    const Settings *settings;
    size_t count;
    Clock clock;
    History history; // for its coefficients alone
    uint64_t steps;

    // Rows of LANES.
    double *state;      // `size` rows: y_n
    double *difference; // y_n - y_{n-1}
    double *predicted, *base;
    double *trend;       // TREND_ROWS rows by state
    double *factors;     // size * size rows
    int64_t *swaps;      // size * size rows: all ones where a lane exchanges the two rows
    bool swapped[LANES]; // by vector: whether any of its lanes does
    double *last_change; // one row: the size of the last correction
    int64_t *iterating;  // one row: all ones until the lane has converged
    int64_t *troubled;   // one row: all ones once a step could not be solved
    int64_t *evaluations, *jacobians; // one row each, of counts
} Lanes;

// Whether lanes can take such a run, for a system without switches or events.
bool lanes_cover(const Settings *settings, size_t size);
// Whether two such runs can share a batch.
bool lanes_compatible(const Settings *a, const Settings *b);

void lanes_create(Arena *arena, Lanes *lanes, LaneSystem *system, Isa isa);
// Begins `count` runs, a multiple of VECTOR_GROUP, from the values in `state`.
void lanes_start(Lanes *lanes, const Settings *settings, size_t count);
// Takes one step in every lane. False at the end, or when all are in trouble.
bool lanes_step(Lanes *lanes);
// False if the lane met trouble and its run must be made the ordinary way.
bool lanes_result(const Lanes *lanes, size_t lane, double *y, Work *work);

#endif
