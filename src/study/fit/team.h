// Threads that do one job together, with the calling thread as the first of them.
#ifndef STUDY_FIT_TEAM_H
#define STUDY_FIT_TEAM_H

#include "base/arena.h"
#include "study/run/monitor.h"

#include <stdatomic.h>

// Only the calling thread may use the monitor; the others learn from it here.
typedef struct {
    Monitor monitor;
    atomic_bool stopped;
    atomic_size_t done;
    size_t total;
} Watch;

bool watch_goes_on(Watch *watch, bool is_caller);

// `job` is called once on each thread, with that thread's arena, and must share out the work
// itself: the system may grant fewer threads. What a job raises is raised in the first arena.
void team_run(Arena *const *arenas, size_t size, void (*job)(void *context, size_t member),
              void *context, Watch *watch);

#endif
