// A step of high order needs a smooth f. So each switch is held on one branch for the whole step,
// whatever its g does, and is moved to the next only at an instant that the scan has found.
#ifndef SOLVER_SWITCHES_SWITCHES_H
#define SOLVER_SWITCHES_SWITCHES_H

#include "code/enclosure.h"
#include "solver/workspace/workspace.h"

typedef enum {
    HELD,    // on a branch, and watched by the scan
    SLIDING, // on its root, to which both sides drive the solution
    // For one step after that. It leaves along a tangent, so the step's own error may well put g on
    // the wrong side at first, which must not count as a crossing.
    LEAVING,
    RELEASED, // follows g unwatched, because the sign of g is only noise
    DORMANT,  // the same, until f next changes: see gates.h, and candidates_free_dependents
    SWITCH_STATES
} SwitchState;

typedef struct {
    SwitchState state;
    double branch;     // as switch_branch has it; NaN while g has no value, or is followed
    double hysteresis; // is taken off g before the branch is read: see switch_count_as
    double last_g;     // at the last instant or the end of the last step
    double last_change;
    int rapid_changes;     // in a row, with next to no time between them
    uint64_t leaving_step; // the number of the last step that it spent LEAVING, or 0

    struct {
        bool has_changed;
        bool leads;      // it may start a surface: see candidates.c
        double crossing; // the direction in which g has just crossed zero, or 0
        bool touched;    // g has passed through zero, so `g == 0` was true in passing
        double distance; // of g from the root that it has just reached, or slides on
        // From before the first event that set something: see bounces.h.
        bool has_met_event;
        double g, heading, hysteresis;
    } instant;

    struct {
        bool is_resting; // g is exactly zero over the segment being scanned
        double swing;    // how far g moved between the samples around the last change
        double jump;  // and how far across the change itself, which is next to nothing unless g is
                      // noise
        double noise; // of a g of time, if it was all noise where it last changed
        int halvings_owed; // that its interval bounds asked for in vain: see resolution.c
    } scan;
} SwitchRecord;

typedef struct {
    Arena *arena;
    Workspace *workspace;
    System *system;
    SwitchRecord *record;
    // How many there are. Kinks and jumps are those on the state; a jump can slide.
    size_t in_state[SWITCH_STATES], on_state, on_time, tables, kinks, jumps;
    double *previous_mode;       // before the last instant
    double *g[SCAN_SAMPLES], *f; // scratch
    uint64_t evaluations;        // in scans
    // For those on time, and for those on the state:
    double segment_length[2]; // in time
    Enclosure *enclosure[2];  // made at the first start; NULL if none is curved
    bool has_enclosures;
} Switches;

void switches_create(Arena *arena, Switches *switches, Workspace *w);
void switches_start(Switches *switches);

// The only way to change a switch's state or branch.
void switch_enter(Switches *switches, size_t i, SwitchState state, double branch);

// The one rule for hysteresis. Rounding can leave g just on the wrong side of its root, where it
// would make a crossing that never took place. This moves the root so that `offset` from it counts
// as on the given side. The scan moves it back once g is clear of the place.
static inline void switch_count_as(SwitchRecord *record, double offset, double side) {
    record->hysteresis = nextafter(offset, -side * INFINITY);
}

static inline double switch_offset(const Switches *switches, size_t i, double g) {
    return g - switch_root(&switches->system->switches[i], switches->record[i].branch, g);
}

// The value of g, near the given one, at which switch i leaves its branch.
static inline double switch_threshold(const Switches *switches, size_t i, double g) {
    const SwitchRecord *record = &switches->record[i];
    return switch_root(&switches->system->switches[i], record->branch, g) + record->hysteresis;
}

// Whether it stopped sliding within the last step. Its g is then too near the root to be believed.
static inline bool switch_has_just_let_go(const Switches *switches, size_t i) {
    const SwitchRecord *record = &switches->record[i];
    return record->state == LEAVING ||
           (record->leaving_step > 0 && record->leaving_step == switches->workspace->work.steps);
}

// At the last instant.
static inline bool switch_has_changed_f(const Switches *switches, size_t i) {
    return switches->system->switches[i].feeds_derivative &&
           !same_branch(switches->system->mode[i], switches->previous_mode[i]);
}

// By a scan of the switches that depend on the state, or of the others.
static inline bool switch_is_watched(const Switches *switches, size_t i, bool on_state) {
    return switches->system->switches[i].depends_on_state == on_state &&
           switches->record[i].state == HELD;
}

// Whether switch i has left its branch at this g. sign() does not stop at zero in passing.
static inline bool switch_has_left(const Switches *switches, size_t i, double g) {
    const SwitchRecord *record = &switches->record[i];
    const Switch *it = &switches->system->switches[i];
    if (record->state != HELD || isnan(g) ||
        (it->kind == SWITCH_SIGN && g == record->hysteresis && !record->scan.is_resting))
        return false;
    return switch_branch(it, g - record->hysteresis) != record->branch;
}

// Each of the following loads `y` into the system.
void switches_evaluate(const Switches *switches, double t, const double *y);
// Puts every switch on the branch where g is, after a start or a jump.
void switches_settle(Switches *switches, double t, const double *y);

typedef struct {
    bool changes_f;
    size_t chattering; // a switch that changes without end, or SIZE_MAX
} Arrival;

// The same where the solution has arrived continuously, in a step of length `k`.
Arrival switches_arrive(Switches *switches, double t, const double *y, double k);
// Ends the state LEAVING. Returns whether such a switch has come back over its root.
bool switches_finish_leaving(Switches *switches, double t, const double *y);
// Call after the unknowns have been solved for again, and before settling. Their rounding must not
// take a switch back over the root that it has just crossed.
void switches_keep_crossings(Switches *switches, double t, const double *y);
// Evaluates the events' conditions with the touched switches true.
void switches_evaluate_touched(Switches *switches, double t, const double *y);
// By state, the size of the change that the last instant has made to f at this point.
const double *switches_jump_in_f(Switches *switches, double t, const double *y);
// Whether that is too little to matter over the whole span.
bool switches_jump_is_harmless(Switches *switches, double t, const double *y);
// By switch: g, and then the direction in which the field moves it over a short time `nudge`.
void switches_find_headings(Switches *switches, double t, const double *y, double nudge, double *g,
                            double *heading);
// Holds the dormant switches again. A restart must follow.
void switches_wake(Switches *switches, double t, const double *y);
// In max(c, 0) with c at rest on 0, the sign of c is noise. This releases such kinks.
void switches_release_noise(Switches *switches, double t, const double *y);
// Holds released switches again once g stands clear of zero.
void switches_reclaim(Switches *switches, double t, const double *y);

#endif
