// The states that must not go negative. Each has a switch of the solver's own at zero: a state that
// its equation pushes down there slides along zero, with its rate taken as 0, until the push ends.
#ifndef SOLVER_SLIDING_BOUNDS_H
#define SOLVER_SLIDING_BOUNDS_H

#include "solver/system/settings.h"

typedef enum {
    BOUND_NONE,
    BOUND_FREE,    // moves as its equation says; a step that takes it below zero is cut there
    BOUND_SLIDING, // along zero
    // To cut the step for each state is too dear where thousands come to zero one after another,
    // and would take a fixed step off its grid. There Newton's method keeps them at or above zero.
    BOUND_PROJECTED,
} BoundState;

typedef struct {
    size_t size;
    uint8_t *state;                   // by state, a BoundState
    size_t count, sliding, projected; // how many are bounded, and in these two states
    double *rate;                     // by state: as its equation last gave it, before any sliding
} Bounds;

// The only way to change a bound's state.
static inline void bounds_enter(Bounds *bounds, size_t i, BoundState state) {
    const BoundState before = bounds->state[i];
    bounds->count += (size_t)(state != BOUND_NONE) - (before != BOUND_NONE);
    bounds->sliding += (size_t)(state == BOUND_SLIDING) - (before == BOUND_SLIDING);
    bounds->projected += (size_t)(state == BOUND_PROJECTED) - (before == BOUND_PROJECTED);
    bounds->state[i] = (uint8_t)state;
}

// Lifts the states that are below zero. Returns whether there were any.
static inline bool bounds_lift(const Bounds *bounds, double *y) {
    bool lifts = false;
    for (size_t i = 0; bounds->count > 0 && i < bounds->size; i++) {
        if (bounds->state[i] != BOUND_NONE && y[i] < 0) {
            y[i] = 0;
            lifts = true;
        }
    }
    return lifts;
}

// Zeroes the elements of the states that slide, but for a NaN, which must be reported.
static inline void bounds_mask(const Bounds *bounds, double *rates) {
    for (size_t i = 0; bounds->sliding > 0 && i < bounds->size; i++)
        rates[i] = bounds->state[i] == BOUND_SLIDING && !isnan(rates[i]) ? 0 : rates[i];
}

#endif
