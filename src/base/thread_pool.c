#include "base/thread_pool.h"

#include <pthread.h>
#include <time.h>

// As much as a main thread has: compiling a deep model recurses.
enum { STACK_BYTES = 8 << 20 };
// Often enough that Ctrl-C seems to act at once.
enum { TICK_NANOSECONDS = 50000000, NANOSECONDS_PER_SECOND = 1000000000 };

typedef struct {
    ThreadPool *pool;
    void (*job)(void *);
    void *context;
    pthread_t id;
} Thread;

struct ThreadPool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t started, ended;
    Thread *threads;
};

ThreadPool *thread_pool_create(Arena *arena, size_t most_threads) {
    ThreadPool *pool = NEW(arena, ThreadPool, 1);
    pool->threads = NEW(arena, Thread, most_threads);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    return pool;
}

static void *run_thread(void *context) {
    const Thread *thread = context;
    ThreadPool *pool = thread->pool;
    thread->job(thread->context);
    pthread_mutex_lock(&pool->lock);
    pool->ended++;
    pthread_cond_signal(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

int thread_pool_start(ThreadPool *pool, void (*job)(void *), void *context) {
    Thread *thread = &pool->threads[pool->started];
    *thread = (Thread){.pool = pool, .job = job, .context = context};
    pthread_attr_t attributes;
    int error = pthread_attr_init(&attributes);
    if (error)
        return error;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    error = pthread_create(&thread->id, &attributes, run_thread, thread);
    pthread_attr_destroy(&attributes);
    pool->started += !error;
    return error;
}

void thread_pool_finish(ThreadPool *pool, void (*tick)(void *), void *context) {
    pthread_mutex_lock(&pool->lock);
    while (pool->ended < pool->started) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_nsec += TICK_NANOSECONDS;
        deadline.tv_sec += deadline.tv_nsec / NANOSECONDS_PER_SECOND;
        deadline.tv_nsec %= NANOSECONDS_PER_SECOND;
        pthread_cond_timedwait(&pool->changed, &pool->lock, &deadline);
        tick(context);
    }
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->started; i++)
        pthread_join(pool->threads[i].id, NULL);
    pthread_mutex_destroy(&pool->lock);
    pthread_cond_destroy(&pool->changed);
    arena_release(pool->threads);
    arena_release(pool);
}
