// Fixed-step runs that share their method and their times, stepped together in lanes.
#ifndef SOLVER_LANES_LOCKSTEP_H
#define SOLVER_LANES_LOCKSTEP_H

#include "solver/control/clock.h"
#include "solver/lanes/fixed_code.h"
#include "solver/schemes/history.h"

// Enough runs to spread the cost of planning a step, and few enough to stay in the L1 cache.
enum { LOCKSTEP_RUNS = 32, MOST_GROUPS = LOCKSTEP_RUNS / 2 };

typedef struct {
    const FixedLanes *code;
    size_t capacity, group_size;   // in runs
    Registers groups[MOST_GROUPS]; // a group is the runs that one call of a program steps

    const Settings *settings;
    size_t count, group_count;
    Clock clock;
    History history; // for its coefficients alone
    double weights[WEIGHT_COUNT];
    uint64_t steps;
} Lockstep;

// Whether such a run can be made in this way, if its system has no switches or events.
bool lockstep_covers(const Settings *settings);
// Whether two such runs can be made together.
bool lockstep_suits_both(const Settings *a, const Settings *b);

void lockstep_create(Arena *arena, Lockstep *lockstep, const FixedLanes *code);
void lockstep_start(Lockstep *lockstep, const Settings *settings);
// Adds a run before the first step. `constants` has the values for FixedLanes.constants.
void lockstep_add(Lockstep *lockstep, const double *constants, const double *y);
// Takes one step in every run. False at the end, or when all have failed.
bool lockstep_step(Lockstep *lockstep);
// False if the run has failed in its lane, and must be made again by itself.
bool lockstep_result(const Lockstep *lockstep, size_t run, double *y, Work *work);

#endif
