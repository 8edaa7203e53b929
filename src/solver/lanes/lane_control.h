// Adaptive control across the lanes of a vector, for as long as their steps are plain.
//
// A step is *plain* if the run need do nothing after it but step again: it does not reach the
// clock's limit, no guard or row needs it, and the method stays. Most are, and handing each back to
// its run would cost more than the step itself. For any other step, the lane goes back to its run.
#ifndef SOLVER_LANES_LANE_CONTROL_H
#define SOLVER_LANES_LANE_CONTROL_H

#include "code/wide.h"
#include "solver/control/adaptive.h"

typedef struct {
    const SystemCode *system;
    const Attempt *attempt;
    const WideProgram *denominators;
    Isa isa;
} LaneControlCode;

typedef double LaneRow[VECTOR_GROUP];

typedef struct {
    // Of each lane's run.
    LaneRow origin, direction, position, step_size;
    LaneRow limit, limit_rounding, unwatched_until, min_step, max_step;
    LaneRow ideal_octave, most_growth;
    LaneRow allowed, steps, rejected; // since it was loaded; `allowed` limits the steps

    // By lane, and by step since it was loaded.
    double stiffness[VECTOR_GROUP][STEPS_BETWEEN_CHECKS];

    // The GuardBounds of each lane, with a row for each state or denominator.
    LaneRow longest_step, rejections_in_a_row;
    double *low, *high, *floor;
    double *denominators; // rows: at the start of the step; zero in a lane that has no poles
    unsigned has_poles;   // a bit for each lane

    LaneControlCode code;
    Registers registers;
    const struct LaneControlKernel *kernel;
} LaneControl;

typedef struct LaneControlKernel {
    // After an attempt: plans the next in each lane where it was plain. Returns a bit for each of
    // the others.
    unsigned (*advance)(LaneControl *control);
} LaneControlKernel;

ISA_DECLARE(LaneControlKernel, lane_control_kernel);

LaneControl *lane_control_create(Arena *arena, LaneControlCode code, Registers registers);
// Gives a lane the control of a stepper that awaits this attempt.
void lane_control_load(LaneControl *control, size_t lane, const Stepper *stepper);
// Gives it back: the stepper then awaits the attempt that the lane has planned or made. Returns
// whether the lane went on to a later attempt, in which case the caller must copy the registers.
bool lane_control_unload(LaneControl *control, size_t lane, Stepper *stepper);

#endif
