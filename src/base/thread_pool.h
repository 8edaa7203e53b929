// Threads that are started one by one, and waited for together.
#ifndef BASE_THREAD_POOL_H
#define BASE_THREAD_POOL_H

#include "base/arena.h"

typedef struct ThreadPool ThreadPool;

ThreadPool *thread_pool_create(Arena *arena, size_t most_threads);
// Calls `job(context)` on a new thread. Returns 0, or the errno with which the system refused one.
int thread_pool_start(ThreadPool *pool, void (*job)(void *), void *context);
// Waits for all jobs to end, calling `tick(context)` many times a second, and frees the pool.
void thread_pool_finish(ThreadPool *pool, void (*tick)(void *), void *context);

#endif
