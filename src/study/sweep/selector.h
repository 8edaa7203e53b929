// Sets up any one run of a sweep, given its number. Each thread has its own.
#ifndef STUDY_SWEEP_SELECTOR_H
#define STUDY_SWEEP_SELECTOR_H

#include "problem/cursor.h"
#include "study/runner/runner.h"
#include "study/sweep/sweep.h"

typedef struct {
    Arena *arena;
    const Sweep *sweep;
    Cursor cursor;
    Runner *usual;      // for runs whose arrays have the same sizes as in the first run
    Arena *other_arena; // owns `other`, the runner for the latest other sizes; or NULL
    Runner *other;
    Runner *current;
} RunSelector;

void selector_create(Arena *arena, RunSelector *selector, const Sweep *sweep);
// Makes `current` ready for a run, counted from 0. Refuses one whose values are not valid.
void selector_select(RunSelector *selector, uint64_t run);
// The same, but false for a run whose arrays have another shape than the first one's.
bool selector_select_usual(RunSelector *selector, uint64_t run);
// Writes the run's number and its value on each axis. Formulas are evaluated only if it is `valid`.
void selector_write_axes(RunSelector *selector, uint64_t run, bool valid, Stream *out);

#endif
