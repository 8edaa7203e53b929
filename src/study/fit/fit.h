// A model, its data and its free values, checked against each other. Threads share it.
#ifndef STUDY_FIT_FIT_H
#define STUDY_FIT_FIT_H

#include "problem/compiled.h"
#include "solver/lanes/scheduler.h"
#include "study/fit/data.h"
#include "study/fit/free_values.h"

typedef struct {
    Arena *arena;
    const Config *given;  // as the user has it
    const Config *config; // a copy that outputs what was observed, with a setting for each input
    const Compiled *compiled;
    CompileOptions options;
    bool recompiles;            // the runs differ in a table's rows or an array's shape
    const AdaptiveLanes *lanes; // or NULL
    const Data *data;
    FreeValues free;
    double t_start, direction;
} Fit;

// `lists` are the arguments of --free.
Fit *fit_prepare(const Config *config, const Source *data, const char *const *lists, size_t count,
                 bool use_lanes);

#endif
