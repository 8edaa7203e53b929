// A switch may be shut off from f by another, as a pulse train is by the window that it is
// multiplied with. Its changes then need no restart, and need not even be found until the gate
// moves.
#ifndef SOLVER_SWITCHES_GATES_H
#define SOLVER_SWITCHES_GATES_H

#include "solver/guards/formulas.h"
#include "solver/switches/switches.h"

typedef struct {
    bool *is_reached; // by node: whether the switches in question reach it. Made on first use
    unsigned changes_to_skip, pause; // the search is dear, and is made less often while it fails
} Gates;

static inline void gates_start(Gates *gates) {
    gates->changes_to_skip = gates->pause = 0;
}

// Call when an arrival has changed some modes. If neither those switches nor the dormant ones can
// reach f, puts them to sleep and returns true.
bool gates_absorb_change(Gates *gates, Switches *switches, Formulas *f);

#endif
