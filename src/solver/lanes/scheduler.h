// Carries out the attempts of many adaptive runs side by side.
//
// Each method's program has a *bank* of lanes, in which runs wait with an attempt planned. When it
// is full it is *served*: the program runs on all its lanes at once. Runs share nothing but the
// instructions: each has its own time, step, method and span.
#ifndef SOLVER_LANES_SCHEDULER_H
#define SOLVER_LANES_SCHEDULER_H

#include "code/wide.h"
#include "solver/lanes/lane_control.h"
#include "solver/workspace/solver_code.h"

enum {
    MOST_BANKS = 2, // for dop853 and rodas5p
    // One bank is sure to be full among this many runs.
    MOST_OPEN_RUNS = MOST_BANKS * (VECTOR_GROUP - 1) + 1,
};

typedef struct {
    const Attempt *attempt;
    WideProgram program;
    RegisterList steady; // the inputs that only an event or a switch changes
} BankCode;

// Threads share it.
typedef struct {
    const SystemCode *system;
    Isa isa;
    size_t width, bank_count;
    BankCode banks[MOST_BANKS];
    WideProgram denominators;
} AdaptiveLanes;

// NULL if lanes cannot be had for this model, or would not pay.
const AdaptiveLanes *adaptive_lanes_create(const SolverCode *code, Isa isa);

// The owner of the runs. Each run that is under way has a slot, numbered below MOST_OPEN_RUNS.
typedef struct {
    void *context;
    // Starts a run, but takes no step. NULL if there are no more.
    Stepper *(*start)(void *context, size_t slot);
    // Goes on until the run ends, or awaits a lane; and returns whether it does.
    bool (*proceed)(void *context, size_t slot);
} RunOwner;

typedef struct {
    const BankCode *code;
    Registers registers;
    LaneControl *control;
    size_t count; // of the runs that wait for it, in a lane or in the queue
    size_t queue[MOST_OPEN_RUNS], queued;
    unsigned taken;               // a bit for each lane
    size_t slot[VECTOR_GROUP];    // by lane
    uint64_t holds[VECTOR_GROUP]; // by lane: the serial of the run whose steady inputs are there
} Bank;

typedef struct {
    const AdaptiveLanes *lanes;
    Bank banks[MOST_BANKS];
    struct {
        Stepper *stepper; // NULL while it has no run
        uint64_t serial;  // tells its run from those that had the slot before
    } slots[MOST_OPEN_RUNS];
    uint64_t runs_started;
} Scheduler;

void scheduler_create(Arena *arena, Scheduler *scheduler, const AdaptiveLanes *lanes);
// Returns when every run has ended.
void scheduler_run(Scheduler *scheduler, RunOwner runs);

#endif
