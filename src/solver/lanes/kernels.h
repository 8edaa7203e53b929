// The arithmetic of a step across lanes, compiled once for each instruction set.
#ifndef SOLVER_LANES_KERNELS_H
#define SOLVER_LANES_KERNELS_H

#include "solver/lanes/lanes.h"

typedef enum {
    GUESS_STATE,     // y_n
    GUESS_PREDICTED, // the line through the last two points
    GUESS_CORRECTED  // the same, off by as much as the trend foretells
} Guess;

typedef struct LaneKernels {
    // Sets the first guess and the equation, and makes every untroubled lane iterate.
    void (*predict)(Lanes *lanes, const Spacing *spacing, Guess guess);
    // LU of I - gamma J, with partial pivoting lane by lane.
    void (*factor)(Lanes *lanes, double gamma);
    // One Newton iteration in the lanes that are iterating. Returns whether any still is.
    bool (*iterate)(Lanes *lanes, double gamma, bool first, bool only);
    // Filters with this weight, and moves on. Returns whether any lane is untroubled.
    bool (*commit)(Lanes *lanes, double weight);
} LaneKernels;

ISA_DECLARE(LaneKernels, lane_kernels);

#endif
