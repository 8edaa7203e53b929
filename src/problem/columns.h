// Turns output.columns into columns.
#ifndef PROBLEM_COLUMNS_H
#define PROBLEM_COLUMNS_H

#include "problem/states.h"

typedef enum {
    COLUMN_TIME,
    COLUMN_STATE,
    COLUMN_PARAMETER,
    COLUMN_PROBE,   // a helper or an exact solution
    COLUMN_ERROR,   // a state less its probe
    COLUMN_SUMMARY, // of one of the kinds above, its subject
    COLUMN_STEP,    // from here on, the solver's own
    COLUMN_EST,
    COLUMN_NU,
    COLUMN_CURVATURE,
    COLUMN_ORDER,
    COLUMN_EVENT,
    COLUMN_METHOD,
    COLUMN_RUN_ERROR,
} ColumnKind;

typedef enum {
    SUMMARY_MAX,
    SUMMARY_MIN,
    SUMMARY_ARGMAX,
    SUMMARY_ARGMIN,
    SUMMARY_INTEGRAL,
    SUMMARY_MEAN,
    SUMMARY_KINDS
} SummaryKind;

typedef struct {
    ColumnKind kind;
    uint32_t index; // of the state, the parameter or the probe; or subject * SUMMARY_KINDS + kind
    uint32_t probe; // for an error
    const char *name;
} Column;

typedef LIST(Column) Columns;
typedef LIST(Probe) Probes;

typedef struct {
    const Model *model;
    const Group *exact;
    const Provider *exact_providers; // by state

    // What has been added so far.
    Columns columns, subjects;
    Map subject_names;
    Probes probes;
    bool describes_steps; // some column is the solver's own
} ColumnBuilder;

// Without `names`, t and all states.
void columns_add_named(ColumnBuilder *builder, const Value *names);
// The errors of all states with an exact solution.
void columns_add_errors(ColumnBuilder *builder, Place place);

#endif
