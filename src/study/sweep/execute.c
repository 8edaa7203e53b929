#include "study/sweep/execute.h"

#include "io/csv_writer.h"
#include "study/run/rows.h"
#include "study/sweep/worker.h"

#include <inttypes.h>
#include <time.h>

// As much as a main thread has: compiling a deep model recurses.
enum { STACK_BYTES = 8 << 20, TICK_NANOSECONDS = 50000000 };

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t ended;
    size_t running;
} ThreadPool;

typedef struct {
    Worker worker;
    ThreadPool *pool;
    pthread_t id;
} PoolThread;

static void *run_thread(void *context) {
    PoolThread *thread = context;
    worker_run(&thread->worker);
    pthread_mutex_lock(&thread->pool->lock);
    thread->pool->running--;
    pthread_cond_signal(&thread->pool->ended);
    pthread_mutex_unlock(&thread->pool->lock);
    return NULL;
}

// Returns 0 or an errno. The pool must be locked.
static int start_thread(PoolThread *thread) {
    pthread_attr_t attributes;
    int error = pthread_attr_init(&attributes);
    if (error)
        return error;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    error = pthread_create(&thread->id, &attributes, run_thread, thread);
    pthread_attr_destroy(&attributes);
    thread->pool->running += !error;
    return error;
}

static void wait_a_tick(ThreadPool *pool) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += TICK_NANOSECONDS;
    deadline.tv_sec += deadline.tv_nsec / 1000000000;
    deadline.tv_nsec %= 1000000000;
    pthread_cond_timedwait(&pool->ended, &pool->lock, &deadline);
}

static void run_pool(PoolThread *threads, OutputQueue *queue, Monitor monitor, Error *error) {
    ThreadPool pool = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0};
    const double runs = (double)(queue->end_run - queue->next_run);
    size_t started = 0;
    pthread_mutex_lock(&pool.lock);
    for (; started < queue->threads; started++) {
        threads[started].pool = &pool;
        const int refusal = start_thread(&threads[started]);
        if (refusal) {
            error_set(error, STATUS_SYSTEM, NOWHERE,
                      "the system refused thread %zu: %s\nask for fewer with -j", started + 1,
                      strerror(refusal));
            queue_stop(queue);
            break;
        }
    }
    while (pool.running > 0) {
        wait_a_tick(&pool);
        double done = 0;
        for (size_t i = 0; i < started; i++)
            done += (double)threads[i].worker.runs_done;
        if (!monitor.tick(monitor.context, done / runs))
            queue_stop(queue);
    }
    pthread_mutex_unlock(&pool.lock);
    for (size_t i = 0; i < started; i++)
        pthread_join(threads[i].id, NULL);
}

static void merge(FailureTally *total, const FailureTally *part) {
    if (part->count > 0 && (total->count == 0 || part->first_run < total->first_run)) {
        total->first_run = part->first_run;
        total->first = part->first;
    }
    for (size_t i = 0; part->causes[i].word; i++)
        tally_add(total, part->causes[i].word, part->causes[i].count);
}

static void sum_up(Arena *arena, const FailureTally *failures, uint64_t runs, Error *error) {
    Text causes = {0};
    for (size_t i = 0; failures->causes[i].word; i++)
        text_add(arena, &causes,
                 arena_format(arena, "%s%" PRIu64 " %s", i ? ", " : "", failures->causes[i].count,
                              failures->causes[i].word));
    error_set(error, STATUS_FAILED, failures->first.place,
              "%" PRIu64 " of %" PRIu64 " runs failed (%s); the first, run %" PRIu64 ": %s\n%s",
              failures->count, runs, causes.items, failures->first_run + 1, failures->first.message,
              failures->first.hint);
}

static void write_header(const Sweep *sweep, Stream *out) {
    csv_text(out, "run");
    for (size_t i = 0; i < sweep->axes.axes.count; i++)
        csv_text(out, sweep->axes.axes.items[i].heading);
    rows_write_names(sweep->compiled, out);
    csv_text(out, "status");
    csv_end_row(out);
    stream_flush(out);
}

// The first shards take one run more where they do not divide evenly.
static uint64_t shard_end(uint64_t runs, uint64_t shard, uint64_t shards) {
    return runs / shards * shard + (shard < runs % shards ? shard : runs % shards);
}

Result sweep_write_csv(const Sweep *sweep, SweepOptions options, Stream *out, Monitor monitor) {
    Arena *arena = sweep->problem->arena;
    const uint64_t first = shard_end(sweep->axes.runs, options.shard - 1, options.shards),
                   end = shard_end(sweep->axes.runs, options.shard, options.shards);
    const size_t count = end - first < options.threads ? (size_t)(end - first) : options.threads;
    OutputQueue *queue = NEW(arena, OutputQueue, 1);
    queue_create(arena, queue, out, count, first, end);
    PoolThread *threads = NEW(arena, PoolThread, count);
    for (size_t i = 0; i < count; i++)
        threads[i].worker =
            (Worker){.sweep = sweep, .queue = queue, .wants_verdict = options.wants_verdict};
    if (options.header)
        write_header(sweep, out);

    Result result = {.is_sweep = true};
    run_pool(threads, queue, monitor, &result.error);
    result.stopped = queue->stopped;
    FailureTally failures = {0};
    Doubts doubts = {0};
    bool used_lockstep = false;
    for (size_t i = 0; i < count; i++) {
        const Worker *worker = &threads[i].worker;
        work_add(&result.work, &worker->work);
        merge(&failures, &worker->failures);
        doubts_merge(&doubts, &worker->doubts);
        used_lockstep |= worker->used_lockstep;
        result.lane_runs += worker->lane_runs;
        result.machine_code |= worker->used_machine_code;
        if (worker->error.status)
            result.error = worker->error;
    }
    doubts.seconds /= (double)size_max(count, 1);
    if (options.wants_verdict && !result.stopped)
        result.stopped = !doubts_sample(&doubts, sweep, first, end, monitor);
    doubts_report(&doubts, end - first, &result);
    if (used_lockstep)
        result.work.linear_solver = "lanes";
    if (failures.count > 0 && !result.error.status)
        sum_up(arena, &failures, end - first, &result.error);
    return result;
}
