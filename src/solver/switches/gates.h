// In (t > 10)*(sin(100*t) > 0), the second switch cannot affect f until t = 10: the first is its
// *gate*. Its changes need no restart, so it is made DORMANT, and not watched until a restart.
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

// Call when some switches have changed their branch. If neither they nor the dormant ones can
// affect f, makes them dormant and returns true.
bool gates_absorb_change(Gates *gates, Switches *switches, Formulas *f);

#endif
