// Threads that do one job together, with the calling thread as the first of them.
#ifndef STUDY_FIT_TEAM_H
#define STUDY_FIT_TEAM_H

#include "base/arena.h"
#include "study/run/monitor.h"

#include <stdatomic.h>

// Progress and the order to stop. Only the calling thread uses the monitor; others read `stopped`.
typedef struct {
    Monitor monitor;
    atomic_bool stopped;
    atomic_size_t done;
    size_t total;
} Watch;

bool watch_goes_on(Watch *watch, bool is_caller);

// Calls `job` once on each thread. The system may grant fewer than `size`, so the job must divide
// the work as it goes. An error that it raises in its thread's arena is raised again in arenas[0].
void team_run(Arena *const *arenas, size_t size, void (*job)(void *context, size_t member),
              void *context, Watch *watch);

#endif
