// A problem compiled for one shape of its arrays, with the config's names tied to its states.
#ifndef PROBLEM_COMPILED_H
#define PROBLEM_COMPILED_H

#include "problem/columns.h"
#include "problem/problem.h"
#include "solver/methods.h"
#include "solver/prepare.h"

typedef struct {
    const Problem *problem;
    Model *model;
    const SolverCode *solver_code;
    double *shaping; // by parameter: the values that the model's shape was taken from

    Providers providers[KEYS_WITH_MEMBERS]; // for initial, exact and atol
    bool *nonnegative;                      // by state, or NULL

    Columns columns;
    Probes probes;
    size_t probes_wanted; // by the columns
    Columns subjects;     // of the summary columns
    bool summarises_probes;
    bool solver_columns;  // some column needs the solver at each step: one of its own, or a summary
    bool describes_steps; // some column is the solver's own
    const Method *check_method; // NULL if no run can be checked
} Compiled;

typedef struct {
    SolverNeeds needs;
    bool interpreted;           // in every run
    bool may_check, must_check; // some run: if that is cheap; whatever it costs
    bool errors_only;           // the columns are the errors of all states with an exact solution
} CompileOptions;

// `config` is the problem's own or a copy with other values.
Compiled *compile(Arena *arena, const Problem *problem, const Config *config,
                  CompileOptions options);

bool compiled_has_column(const Compiled *compiled, ColumnKind kind);

#endif
