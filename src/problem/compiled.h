// A problem compiled for one shape of its arrays, with the config's names tied to its states.
#ifndef PROBLEM_COMPILED_H
#define PROBLEM_COMPILED_H

#include "problem/problem.h"

typedef enum {
    COLUMN_TIME,
    COLUMN_STATE,
    COLUMN_PARAMETER,
    COLUMN_PROBE, // a helper or an exact solution
    COLUMN_ERROR, // a state less its probe
    COLUMN_STEP,  // from here on, the solver's own
    COLUMN_EST,
    COLUMN_NU,
    COLUMN_CURVATURE,
    COLUMN_ORDER,
    COLUMN_EVENT,
} ColumnKind;

typedef struct {
    ColumnKind kind;
    uint32_t index; // of the state, the parameter or the probe
    uint32_t probe; // for an error
    const char *name;
} Column;

// Which member of a group serves a state.
typedef struct {
    uint32_t member;   // NO_ELEMENT if none does
    uint32_t position; // among the states that the member names
} Provider;

typedef struct {
    const Problem *problem;
    Model *model;
    double *shaping; // by parameter: the values that the model's shape was taken from

    Provider *providers[KEYS_WITH_MEMBERS]; // by state, for initial, exact and atol
    size_t *served[KEYS_WITH_MEMBERS];      // by member: how many states it names
    bool *nonnegative;                      // by state, or NULL

    LIST(Column) columns;
    LIST(Probe) probes;
    size_t probes_wanted; // by the columns
    bool solver_columns;
} Compiled;

typedef struct {
    bool jacobian;
    bool errors_only; // the columns are the errors of all states with an exact solution
} CompileOptions;

// `config` is the problem's own or a copy with other values.
Compiled *compile(Arena *arena, const Problem *problem, const Config *config,
                  CompileOptions options);

// The states that a name means. Refuses any other name, as wrong for `key`.
ElementList compiled_states(const Compiled *compiled, const char *name, Place place,
                            const char *key);
void compiled_choose_columns(Compiled *compiled, const Value *names);
void compiled_choose_errors(Compiled *compiled, Place place);

#endif
