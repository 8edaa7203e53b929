// Smooth control across the lanes of a vector, for as long as their steps are plain.
//
// A step is plain if nothing comes of it but the next: it does not land, no guard or row needs it,
// and the method stays. Most are, and passing each through its run would cost more than making it.
// Whatever else happens, the lane is left as it is for its run to deal with.
#ifndef SOLVER_LANES_CRUISE_H
#define SOLVER_LANES_CRUISE_H

#include "code/wide.h"
#include "solver/control/smooth.h"

typedef struct {
    const SystemCode *system;
    const Attempt *attempt;
    const WideProgram *denominators;
    Isa isa;
} CruiseCode;

typedef double LaneRow[VECTOR_GROUP];

typedef struct {
    // Of each lane's run.
    LaneRow origin, direction, position, stride;
    LaneRow limit, limit_rounding, unwatched_until, min_step, max_step;
    LaneRow tame_length; // of a step that no forcing could hide in
    LaneRow ideal_octave, most_growth, failures_in_a_row;
    LaneRow allowed, steps, rejected; // since it boarded

    // By step since then.
    double stiffness[VECTOR_GROUP][STEPS_BETWEEN_CHECKS];

    // Rows by state: the sizes between which atol stays as it is, and the least value that no guard
    // would look at.
    double *low, *high, *floor;
    double *denominators; // rows: at the start of the step; zero in a lane that has no poles
    unsigned has_poles;   // a bit for each lane

    CruiseCode code;
    Registers registers;
    const struct CruiseKernel *kernel;
} Cruise;

typedef struct CruiseKernel {
    // After an attempt: plans the next in each lane where it was plain. Returns a bit for each of
    // the others.
    unsigned (*advance)(Cruise *cruise);
} CruiseKernel;

ISA_DECLARE(CruiseKernel, cruise_kernel);

Cruise *cruise_create(Arena *arena, CruiseCode code, Registers registers);
// For a stepper that awaits this attempt.
void cruise_board(Cruise *cruise, size_t lane, const Stepper *stepper);
// Brings the stepper up to date, to await the attempt that the lane has planned or made. Returns
// whether it was behind, as its registers then still are.
bool cruise_alight(Cruise *cruise, size_t lane, Stepper *stepper);

#endif
