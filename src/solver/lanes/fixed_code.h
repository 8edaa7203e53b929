// A fixed step of the paper's methods, written as programs for lanes.
//
// Each lane of a vector holds one run, and its result must not depend on its neighbours. So a lane
// that has converged ignores further iterations, and one that fails only marks its own `breakdown`.
#ifndef SOLVER_LANES_FIXED_CODE_H
#define SOLVER_LANES_FIXED_CODE_H

#include "code/interleave.h"
#include "code/wide.h"
#include "solver/workspace/solver_code.h"

typedef enum {
    PART_BEGIN,   // the first guess, the Newton matrix, and one iteration
    PART_ITERATE, // one more
    PART_REFRESH, // one more, with a new matrix
    PART_COMMIT,  // the filter
    PART_COUNT
} StepPart;

// The same in every lane.
enum {
    WEIGHT_GAMMA,
    WEIGHT_PREDICTED, // this and the next two multiply y_n - y_{n-1}
    WEIGHT_BASE,
    WEIGHT_GUESS,
    WEIGHT_TREND, // 1 or 0
    WEIGHT_FILTER,
    WEIGHT_COUNT
};

// Threads share it.
typedef struct {
    RegisterFile file;
    Interleaving interleaving; // of the vectors that one call takes
    size_t size, width;
    WideProgram parts[PART_COUNT];
    RegisterList constants; // of a run: its parameters, and what follows from them alone
    RegisterList memory;    // what is zero at the start of a run

    uint32_t time;
    bool is_timed;
    Ref weights[WEIGHT_COUNT];
    Ref state;
    Ref iterating;              // 1 until the lane has converged
    uint32_t any_iterating;     // the largest of those among the interleaved vectors
    Ref breakdown;              // the run has failed once this is over 1, or NaN
    Ref evaluations, jacobians; // beyond one a step
} FixedLanes;

// For a system without switches or events. NULL if it is too large to write out.
const FixedLanes *fixed_lanes_create(const SolverCode *code, Isa isa, bool interpreted);

#endif
