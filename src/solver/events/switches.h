// Keeps each switch on one branch during a step, and moves it to the next at the right instant.
#ifndef SOLVER_EVENTS_SWITCHES_H
#define SOLVER_EVENTS_SWITCHES_H

#include "base/numeric.h"
#include "solver/events/enclosure.h"
#include "solver/settings.h"

typedef struct {
    double branch; // the switch's value; for SWITCH_ZERO, the side of zero. NaN while g has none
    // Where g counts as zero. An event that turns g back does so a rounding error past the true
    // zero; the level goes there, so that coming back fires again and leaving does not.
    double level;
    bool released; // follows g freely, because the sign of g is only noise
    bool dormant;  // is released because it cannot reach f at present
    bool resting;  // g is exactly zero over the stretch being scanned

    // At the current instant:
    double crossing; // the direction in which g has just crossed, or 0
    bool touched;    // g has passed through zero, so `g == 0` was true in passing
    // Before the first event that set something. The events are judged by what they do together.
    struct {
        bool is_known;
        double g, heading, level;
    } before;

    double swing;       // how far g moved between the samples around the last change
    double noise;       // of a g of time, if it was all noise where it last left a level of 0
    double last_g;      // where the last step began
    double last_change; // in time
    int crowded;        // changes in a row with next to no time between them
    int halvings_owed;  // by its bounds, for the pieces that they could not settle
} SwitchState;

typedef struct {
    Arena *arena;
    System *system;
    struct Constraints *constraints; // NULL if there are none
    const Settings *settings;
    SwitchState *state;
    size_t on_state, on_time, tables, kinks, released, dormant; // how many there are of each
    double *previous_mode;                                      // before the last arrival
    double *g[SCAN_SAMPLES], *f;                                // scratch
    uint64_t evaluations;                                       // in scans

    // For those on time, and for those on the state:
    double scan_stride[2];   // in time
    Enclosure *enclosure[2]; // made at the first start; NULL if none is curved
} Switches;

void switches_create(Arena *arena, Switches *switches, System *system,
                     struct Constraints *constraints);
void switches_start(Switches *switches, const Settings *settings);

static inline double switch_branch(const Switch *it, double g) {
    if (isnan(g))
        return g;
    switch (it->kind) {
    case SWITCH_NEGATIVE: return g < 0;
    case SWITCH_NONPOSITIVE: return g <= 0;
    case SWITCH_FLOOR: return floor(g);
    case SWITCH_PIECE: return table_piece(it->table, g);
    default: return sign_of(g);
    }
}

static inline bool same_branch(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

// At the last arrival.
static inline bool switch_has_changed_f(const Switches *switches, size_t i) {
    return switches->system->switches[i].feeds_derivative &&
           !same_branch(switches->system->mode[i], switches->previous_mode[i]);
}

// The end of a table's piece that is nearer to g.
static inline double nearer_knot(const Table *table, double piece, double g) {
    const double left = table_knot(table, piece), right = table_knot(table, piece + 1);
    return g - left <= right - g ? left : right;
}

// The end of the branch of switch i that is nearer to g.
static inline double switch_threshold(const Switches *switches, size_t i, double g) {
    const SwitchState *state = &switches->state[i];
    const Switch *it = &switches->system->switches[i];
    if (it->kind == SWITCH_PIECE)
        return nearer_knot(it->table, state->branch, g);
    if (it->kind != SWITCH_FLOOR)
        return state->level;
    return state->branch + (g > state->branch + 0.5);
}

// In a scan of the switches that depend on the state, or of the others.
static inline bool switch_is_watched(const Switches *switches, size_t i, bool on_state) {
    return switches->system->switches[i].depends_on_state == on_state &&
           !switches->state[i].released;
}

// Whether switch i has left its branch at this g. sign() does not stop at zero in passing.
static inline bool switch_has_left(const Switches *switches, size_t i, double g) {
    const SwitchState *state = &switches->state[i];
    const Switch *it = &switches->system->switches[i];
    if (state->released || isnan(g) ||
        (it->kind == SWITCH_SIGN && g == state->level && !state->resting))
        return false;
    return switch_branch(it, g - state->level) != state->branch;
}

// Exchanges the modes with those before the last arrival.
void switches_swap_modes(Switches *switches);
// Leaves a switch unwatched, until all such are woken.
void switches_put_to_sleep(Switches *switches, size_t i);

// Each of the following loads `y` into the system.

// Puts every switch on the branch where g is, after a start or a jump.
void switches_settle(Switches *switches, double t, const double *y);
// The same where the solution has arrived continuously, noting which have crossed. `k` is the
// length of the step. Returns whether f has changed. A switch that changes without end is left in
// `stuck`, which is otherwise SIZE_MAX.
bool switches_arrive(Switches *switches, double t, const double *y, double k, size_t *stuck);
// Call after the unknowns have been solved for again, and before settling. Their rounding must not
// take a switch back over the root that it has just crossed.
void switches_keep_crossings(Switches *switches, double t, const double *y);
// Evaluates the events' conditions with the touched switches true.
void switches_evaluate_touched(Switches *switches, double t, const double *y);
// By state, the size of the change that the last arrival has made to f at this point.
const double *switches_jump_in_f(Switches *switches, double t, const double *y);

// Takes hold of the dormant switches again. A restart must follow.
void switches_wake(Switches *switches, double t, const double *y);

// Releases kinks whose g is nearer zero than the tolerance can resolve.
void switches_release_noise(Switches *switches, double t, const double *y);
// Takes hold of released switches again once g stands clear of zero.
void switches_reclaim(Switches *switches, double t, const double *y);

// Call before and after an event's assignments, to find the crossings that it turns back.
// `nudge` is a short time, signed like the steps.
void switches_before_event(Switches *switches, double t, const double *y, double nudge);
void switches_after_event(Switches *switches, double t, const double *y, double nudge);

#endif
