// Sets up one run of a sweep after another, and survives those whose values are refused.
#ifndef STUDY_SWEEP_SLOT_H
#define STUDY_SWEEP_SLOT_H

#include "study/sweep/selector.h"

typedef struct {
    Arena *arena;
    const Sweep *sweep;
    bool usual_only; // a run that would need the model recompiled counts as invalid

    Arena *selector_arena;
    RunSelector selector;
    size_t invalid_runs;
    uint64_t run;
    bool is_valid;
    Error refusal; // if it is not
    Text prefix;
} RunSlot;

// NULL for a run whose values are not valid.
Runner *slot_select(RunSlot *slot, uint64_t run);
// The cells that start each of that run's rows.
const Text *slot_prefix(RunSlot *slot);

#endif
