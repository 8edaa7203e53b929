#include "solver/switches/consistency.h"

#include "solver/newton/constraints.h"

// Each round lets one switch's change reach the next.
enum { MOST_ROUNDS = 20 };
// Unknowns that move by less than this fraction were there already.
#define NO_JUMP 1e-9

// A constraint may have no root on the held branches. A mode of NaN lets each switch follow its g.
static bool solve_on_any_branch(Workspace *w, double t, double *y) {
    if (constraints_solve(w->constraints, t, y))
        return true;
    for (size_t i = 0; i < w->system->switch_count; i++)
        w->system->mode[i] = NAN;
    return w->system->switch_count > 0 && constraints_solve(w->constraints, t, y);
}

static bool has_jumped(const Workspace *w, const double *y) {
    const double *before = w->constraints->start;
    for (size_t i = 0; i < w->system->size; i++)
        if (fabs(y[i] - before[i]) > NO_JUMP * fabs(y[i]) + DBL_EPSILON)
            return true;
    return false;
}

bool make_consistent(Workspace *w, Switches *switches, double t, double *y) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!solve_on_any_branch(w, t, y))
            return false;
        if (w->system->switch_count + w->system->event_count == 0)
            return true;
        switches_keep_crossings(switches, t, y);
        switches_settle(switches, t, y);
        if (!has_jumped(w, y))
            return true;
    }
    return false;
}
