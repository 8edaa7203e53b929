// How long work tells of its progress, and learns that it should stop.
#ifndef STUDY_WATCH_H
#define STUDY_WATCH_H

#include "base/error.h"
#include "solver/outcome.h"

#include <stdbool.h>

typedef struct {
    // Called many times a second with the share done. False stops the work.
    bool (*tick)(void *context, double done);
    void *context;
} Watch;

// How a command's work ended.
typedef struct {
    bool stopped; // by the watch, or because the output broke
    Error error;  // STATUS_OK, or what failed
    Work work;
    const char *linear_solver;
} Result;

#endif
