// The automatic atol. No one number suits both a state of size 1e-12 and one of 1e6, so each gets a
// small fraction of its *peak*, the largest size that it has had. There are three exceptions:
// - A state that starts at zero has no peak yet. While it *emerges*, growing like t^5 or faster,
//   its early errors will not matter later, so its atol comes from a guess at its eventual size.
// - A set of states that can grow again from a trough (regrowth.h) goes by its present size.
// - atol is never below the rounding error that the state's rate brings into a step, its *noise*.
//
// The algebraic unknowns are kept above their own rounding here too, whoever set their atol.
#ifndef SOLVER_GUARDS_TOLERANCE_H
#define SOLVER_GUARDS_TOLERANCE_H

#include "solver/guards/constraint_noise.h"
#include "solver/guards/regrowth.h"

typedef struct {
    double peak;  // a long array has one for all elements, kept with its first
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
    double *low, *high; // by state: while its size is between these, no update is needed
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
