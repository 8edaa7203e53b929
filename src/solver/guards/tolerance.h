// The automatic atol, which follows each state's own size.
//
// It is a small fraction of the largest size that the state has had. Three things modify that:
// - A state that starts at zero has no size yet. While it grows as a high power of time, what it
//   is now will not matter to what it becomes, and a guess stands in.
// - A set of states that can grow again from a trough is measured by its present size.
// - It is never below the rounding in the state's own rate, which no step could control.
//
// The algebraic unknowns are kept above their own rounding here too, whoever set their atol.
#ifndef SOLVER_GUARDS_TOLERANCE_H
#define SOLVER_GUARDS_TOLERANCE_H

#include "solver/guards/constraint_noise.h"
#include "solver/guards/regrowth.h"

// By state.
typedef struct {
    double peak;  // for the first of a long array, that of all of it
    double guess; // of the atol, while the state is still emerging from zero; otherwise 0
    double noise; // in its rate
} StateScale;

typedef struct {
    Formulas *formulas;
    Signs *signs;
    Workspace *workspace;
    double *atol; // the workspace's, which nothing else writes
    const double *ceiling;
    const bool *automatic; // NULL if no state's is, and there are no constraints
    const bool *none_automatic;
    double fraction; // of a state's size

    ConstraintNoise constraint_noise;
    StateScale *scale;
    double *low, *high; // by state: the sizes between which nothing needs doing
    bool *is_small;
    uint32_t *set_of, *search_room;
    double *scratch; // by state
    bool has_sets, sets_are_stale;
    bool is_noisy;                                 // some atol is set by noise
    bool is_fine;                                  // some atol is small enough for noise to matter
    uint64_t next_update, next_search, next_noise; // in steps
    uint64_t steps_at_restart;
    double t_restart, elapsed; // from there to the last update
} Tolerance;

void tolerance_create(Tolerance *tolerance, Formulas *formulas, Signs *signs, Workspace *w);
void tolerance_start(Tolerance *tolerance, const Settings *settings);

// The rest are for a run in which `automatic` is not NULL.

// The system must hold f at the current state.
void tolerance_restart(Tolerance *tolerance, double t);
void tolerance_update(Tolerance *tolerance, double t, double k);
// Call when attempts keep being rejected, as noise makes them.
void tolerance_after_rejections(Tolerance *tolerance, double t, double k);

// After each accepted step, of length k up to t.
static inline void tolerance_follow(Tolerance *tolerance, double t, double k) {
    const Workspace *w = tolerance->workspace;
    bool is_due = w->work.steps >= tolerance->next_update;
    for (size_t i = 0, n = w->system->size; i < n && !is_due; i++)
        is_due = fabs(w->state[i]) > tolerance->high[i] || fabs(w->state[i]) < tolerance->low[i];
    if (is_due)
        tolerance_update(tolerance, t, k);
}

#endif
