// Starts the threads, watches them, and adds up what they did.
#include "io/csv_writer.h"
#include "study/sweep/worker.h"

#include <inttypes.h>
#include <time.h>

// As much as a main thread has: compiling a deep model recurses.
enum { STACK_BYTES = 8 << 20, TICK_NANOSECONDS = 50000000 };

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t ended;
    size_t running;
} Crew;

typedef struct {
    Worker worker;
    Crew *crew;
    pthread_t thread;
} Hand;

static void *run_thread(void *context) {
    Hand *hand = context;
    worker_run(&hand->worker);
    pthread_mutex_lock(&hand->crew->lock);
    hand->crew->running--;
    pthread_cond_signal(&hand->crew->ended);
    pthread_mutex_unlock(&hand->crew->lock);
    return NULL;
}

// Returns 0 or an errno. The crew must be locked.
static int start_thread(Hand *hand) {
    pthread_attr_t attributes;
    int error = pthread_attr_init(&attributes);
    if (error)
        return error;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    error = pthread_create(&hand->thread, &attributes, run_thread, hand);
    pthread_attr_destroy(&attributes);
    hand->crew->running += !error;
    return error;
}

static void wait_a_tick(Crew *crew) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += TICK_NANOSECONDS;
    deadline.tv_sec += deadline.tv_nsec / 1000000000;
    deadline.tv_nsec %= 1000000000;
    pthread_cond_timedwait(&crew->ended, &crew->lock, &deadline);
}

static void run_crew(Hand *hands, Relay *relay, Monitor monitor, Error *error) {
    Crew crew = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0};
    const double runs = (double)(relay->end_run - relay->next_run);
    size_t started = 0;
    pthread_mutex_lock(&crew.lock);
    for (; started < relay->threads; started++) {
        hands[started].crew = &crew;
        const int refusal = start_thread(&hands[started]);
        if (refusal) {
            error_set(error, STATUS_SYSTEM, NOWHERE,
                      "the system refused thread %zu: %s\nask for fewer with -j", started + 1,
                      strerror(refusal));
            relay_stop(relay);
            break;
        }
    }
    while (crew.running > 0) {
        wait_a_tick(&crew);
        double done = 0;
        for (size_t i = 0; i < started; i++)
            done += (double)hands[i].worker.runs_done;
        if (!monitor.tick(monitor.context, done / runs))
            relay_stop(relay);
    }
    pthread_mutex_unlock(&crew.lock);
    for (size_t i = 0; i < started; i++)
        pthread_join(hands[i].thread, NULL);
}

static void merge(Casualties *total, const Casualties *part) {
    if (part->count > 0 && (total->count == 0 || part->first_run < total->first_run)) {
        total->first_run = part->first_run;
        total->first = part->first;
    }
    for (size_t i = 0; part->causes[i].word; i++)
        casualties_add(total, part->causes[i].word, part->causes[i].count);
}

static void sum_up(Arena *arena, const Casualties *casualties, uint64_t runs, Error *error) {
    Text causes = {0};
    for (size_t i = 0; casualties->causes[i].word; i++)
        text_add(arena, &causes,
                 arena_format(arena, "%s%" PRIu64 " %s", i ? ", " : "", casualties->causes[i].count,
                              casualties->causes[i].word));
    error_set(error, STATUS_FAILED, casualties->first.place,
              "%" PRIu64 " of %" PRIu64 " runs failed (%s); the first, run %" PRIu64 ": %s\n%s",
              casualties->count, runs, causes.items, casualties->first_run + 1,
              casualties->first.message, casualties->first.hint);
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
    const size_t threads = end - first < options.threads ? (size_t)(end - first) : options.threads;
    Relay *relay = NEW(arena, Relay, 1);
    relay_create(arena, relay, out, threads, first, end);
    Hand *hands = NEW(arena, Hand, threads);
    for (size_t i = 0; i < threads; i++)
        hands[i].worker = (Worker){.sweep = sweep, .relay = relay};
    if (options.header)
        write_header(sweep, out);

    Result result = {.linear_solver = "none"};
    run_crew(hands, relay, monitor, &result.error);
    result.stopped = relay->stopped;
    Casualties casualties = {0};
    bool used_lanes = false;
    for (size_t i = 0; i < threads; i++) {
        const Worker *worker = &hands[i].worker;
        work_add(&result.work, &worker->work);
        merge(&casualties, &worker->casualties);
        used_lanes |= worker->used_lanes;
        result.linear_solver = used_lanes              ? "lanes"
                               : worker->linear_solver ? worker->linear_solver
                                                       : result.linear_solver;
        if (worker->error.status)
            result.error = worker->error;
    }
    if (casualties.count > 0 && !result.error.status)
        sum_up(arena, &casualties, end - first, &result.error);
    return result;
}
