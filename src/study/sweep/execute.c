#include "study/sweep/execute.h"

#include "base/thread_pool.h"
#include "io/csv_writer.h"
#include "study/rows/rows.h"
#include "study/sweep/worker.h"

typedef struct {
    Worker *workers;
    OutputQueue *queue;
    Monitor monitor;
    double runs;
} SweepProgress;

static void show_progress(void *context) {
    const SweepProgress *progress = context;
    double done = 0;
    for (size_t i = 0; i < progress->queue->threads; i++)
        done += (double)progress->workers[i].runs_done;
    if (!progress->monitor.tick(progress->monitor.context, done / progress->runs))
        queue_stop(progress->queue);
}

static void run_workers(Arena *arena, Worker *workers, OutputQueue *queue, Monitor monitor,
                        Error *error) {
    SweepProgress progress = {workers, queue, monitor, (double)(queue->end_run - queue->next_run)};
    ThreadPool *pool = thread_pool_create(arena, queue->threads);
    for (size_t i = 0; i < queue->threads; i++) {
        const int refusal = thread_pool_start(pool, worker_run, &workers[i]);
        if (refusal) {
            error_set(error, STATUS_SYSTEM, NOWHERE,
                      "the system refused thread %zu: %s\nask for fewer with -j", i + 1,
                      strerror(refusal));
            queue_stop(queue);
            break;
        }
    }
    thread_pool_finish(pool, show_progress, &progress);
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
    Worker *workers = NEW(arena, Worker, count);
    for (size_t i = 0; i < count; i++)
        workers[i] =
            (Worker){.sweep = sweep, .queue = queue, .wants_verdict = options.wants_verdict};
    if (options.header)
        write_header(sweep, out);

    Result result = {.is_sweep = true};
    run_workers(arena, workers, queue, monitor, &result.error);
    result.stopped = queue->stopped;
    Failures failures = {0};
    Doubts doubts = {0};
    bool used_lockstep = false;
    for (size_t i = 0; i < count; i++) {
        const Worker *worker = &workers[i];
        work_add(&result.work, &worker->work);
        failures_merge(&failures, &worker->failures);
        doubts_merge(&doubts, &worker->doubts);
        used_lockstep |= worker->used_lockstep;
        result.lane_runs += worker->lane_runs;
        result.machine_code |= worker->used_machine_code;
        if (worker->error.status)
            result.error = worker->error;
    }
    doubts.seconds /= (double)size_max(count, 1); // wall time, as the threads ran in parallel
    if (options.wants_verdict && !result.stopped)
        result.stopped = !doubts_sample(&doubts, sweep, first, end, monitor);
    doubts_report(&doubts, end - first, &result);
    if (used_lockstep)
        result.work.linear_solver = "lanes";
    if (!result.error.status)
        failures_report(&failures, arena, end - first, &result.error);
    return result;
}
