// The numbers for one run. A sweep resolves them afresh for each, so that every formula follows
// the axes; that allocates nothing once it has been done.
#ifndef PROBLEM_SETUP_H
#define PROBLEM_SETUP_H

#include "problem/compiled.h"
#include "solver/system/settings.h"

typedef struct {
    RowChoice choice;
    double every;
    Series times;
    double from;
    int digits;
} RowSettings;

typedef struct {
    Arena *arena;
    const Compiled *compiled;
    const Config *config;
    RowChoice default_rows; // ROWS_CURVE stands for ROWS_STEPS where that suits better
    Expander constants, at_start;
    Start start;
    const Formula **formulas;

    double *parameters, *initial, *atol;
    bool *automatic_atol; // by state, or NULL
    Settings settings;
    LinearKind linear_wanted;
    bool interpreted;
    Verify verify;
    double accuracy; // 0 if none is asked for
    RowSettings rows;

    const LinearPlan *plans[LINEAR_KIND_COUNT]; // by the kind wanted
    EventSettings *events;
    Numbers times, *event_times;
} Setup;

void setup_create(Arena *arena, Setup *setup, const Compiled *compiled, RowChoice default_rows);
// Evaluates the parameters of `config`. False if they give the arrays another shape, or it has
// other tables.
bool setup_parameters(Setup *setup, const Config *config);

// A key's number, checked, or its default.
double setup_number(Setup *setup, KeyId key);

#endif
