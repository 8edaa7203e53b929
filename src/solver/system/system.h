// All that the solver knows of a model: y' = f(t, y), its Jacobian, and where it switches.
//
// The system owns the vectors, so nothing is copied on the way in or out: write `y`, call a
// function, read its result. Each result stays as it is until that function is called again. `y` is
// only an argument: anyone may overwrite it, so nothing is kept there.
#ifndef SOLVER_SYSTEM_SYSTEM_H
#define SOLVER_SYSTEM_SYSTEM_H

#include "code/hazards.h"
#include "code/pattern.h"
#include "code/program.h"

#include <stdbool.h>

// A switch is a step function of a smooth g(t, y). While its mode holds a value, the system uses
// that value whatever g is, which keeps f smooth. A mode of NaN lets it follow g.
typedef enum {
    SWITCH_NEGATIVE,    // g < 0
    SWITCH_NONPOSITIVE, // g <= 0
    SWITCH_ZERO,        // g == 0
    SWITCH_SIGN,
    SWITCH_FLOOR,
    SWITCH_PIECE, // of a table
} SwitchKind;

typedef struct {
    SwitchKind kind;
    bool depends_on_state; // otherwise on time alone
    bool feeds_derivative, feeds_event, feeds_summary;
    bool is_kink;       // f is continuous across it, as with abs, min and max
    const Table *table; // for SWITCH_PIECE
} Switch;

// Whether f can jump across it as the states move, so that the solution could slide along it.
static inline bool switch_can_slide(const Switch *it) {
    return it->depends_on_state && it->feeds_derivative && !it->is_kink && it->kind != SWITCH_ZERO;
}

// The value of the step function; for SWITCH_ZERO, the side of zero that g is on.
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

static inline double switch_mode(const Switch *it, double branch) {
    return it->kind == SWITCH_ZERO && !isnan(branch) ? branch == 0 : branch;
}

static inline bool same_branch(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

// The value of g at the end of a branch: of two ends, that which is nearer to `g`.
static inline double switch_root(const Switch *it, double branch, double g) {
    if (it->kind != SWITCH_PIECE)
        return it->kind == SWITCH_FLOOR ? branch + (g > branch + 0.5) : 0;
    const double left = table_knot(it->table, branch), right = table_knot(it->table, branch + 1);
    return g - left <= right - g ? left : right;
}

typedef enum { EVENT_VALUES, EVENT_DELAY, EVENT_PRIORITY, EVENT_PARTS } EventPart;

// An event's assignment.
typedef struct {
    Op kind; // OP_STATE or OP_PARAMETER
    uint32_t index;
    NodeId value;
} Assignment;

// The same functions as formulas, from which the guards learn what samples cannot tell.
typedef struct {
    const Graph *graph;
    const NodeId *rates;
    const NodeId *jacobian; // by entry; NULL if there is none, or the system is large
    NodeList switches;      // their HOLD nodes
    const Assignment *assignments;
    size_t assignment_count, parameter_count;
    Hazards hazards;
    // By state: the first of the long array that it belongs to, and so shares its units with; or
    // itself. NULL if there are no long arrays.
    const uint32_t *same_units;
} SystemGraph;

static inline bool is_in_long_array(const SystemGraph *formulas, size_t size, size_t state) {
    const uint32_t *first = formulas->same_units;
    return first && (first[state] != state || (state + 1 < size && first[state + 1] == state));
}

// The same functions as programs, from which the solver builds its own.
typedef struct {
    RegisterFile *file;
    size_t size;
    uint32_t time, y; // registers
    const Program *rhs;
    // Both must follow `rhs` at the same point. The second is NULL if no rate has a slope in t.
    const Program *jacobian, *time_slope;
    const Program *denominators; // of the hazards
    Pattern pattern;
    size_t switching_length; // of the program for the switches
    bool has_nonnegative;
    SystemGraph formulas;
} SystemCode;

typedef struct {
    void *context;
    Registers *registers; // of its code, where all the vectors below lie
    size_t size;
    bool may_have_bounds; // some state is listed as nonnegative, or is restricted (code/hazards.h)
    double *y;
    const double *parameters; // as events have left them

    void (*evaluate)(void *context, double t);
    double *f;

    // f must have been evaluated at the same point.
    void (*differentiate)(void *context, double t);
    double *jacobian;
    Pattern pattern;

    // Sets `g`, and the `condition` of each event that has one (true is 1) as the modes have it.
    void (*evaluate_switches)(void *context, double t);
    const Switch *switches;
    size_t switch_count;
    double *mode;
    const double *g, *condition;

    // Evaluates the helpers that are wanted for output.
    void (*probe)(void *context, double t);
    double *probes;
    size_t probe_count;

    // Evaluates a part that the event has.
    double *(*read_event)(void *context, size_t event, EventPart part, double t);
    // Carries out an event's assignments, on `y` and on the system's own parameters.
    void (*assign)(void *context, size_t event, const double *values);
    size_t event_count;
} System;

// The length of a vector that only switches and bounds need.
static inline size_t system_size_if_switched(const System *system) {
    return system->switch_count > 0 || system->may_have_bounds ? system->size : 0;
}

#endif
