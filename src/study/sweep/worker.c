#include "study/sweep/worker.h"

#include "base/stopwatch.h"
#include "io/csv_writer.h"

// A chunk this long makes the lock's cost nothing, and the wait for the last one short.
#define CHUNK_SECONDS 0.004
// The messages about invalid runs pile up in the station's arena, so it is renewed after as many.
enum { INVALID_RUNS_PER_STATION = 1000 };

typedef struct {
    Worker *worker;
    Arena *arena, *station_arena;
    Station station;
    Batch *batch; // made when a run first suits it
    uint64_t run;
    size_t invalid_runs;
    Error refusal;
    Text prefix;
} Shift;

void casualties_add(Casualties *casualties, const char *word, uint64_t count) {
    size_t i = 0;
    while (casualties->causes[i].word && strcmp(casualties->causes[i].word, word) != 0)
        i++;
    casualties->causes[i].word = word;
    casualties->causes[i].count += count;
    casualties->count += count;
}

static void turn(void *context) {
    Shift *shift = context;
    station_turn(&shift->station, shift->run);
}

// False for a run whose values are not valid.
static bool turn_to(Shift *shift, uint64_t run) {
    if (!shift->station_arena || shift->invalid_runs == INVALID_RUNS_PER_STATION) {
        arena_destroy(shift->station_arena);
        shift->station_arena = arena_child(shift->arena);
        station_create(shift->station_arena, &shift->station, shift->worker->sweep);
        shift->invalid_runs = 0;
    }
    shift->run = run;
    if (arena_try(shift->arena, turn, shift, &shift->refusal))
        return true;
    if (shift->refusal.status != STATUS_BAD_INPUT)
        arena_raise(shift->arena, &shift->refusal);
    shift->invalid_runs++;
    return false;
}

static bool add_to_prefix(void *context, const char *bytes, size_t count) {
    Shift *shift = context;
    text_add_bytes(shift->arena, &shift->prefix, bytes, count);
    return true;
}

static void make_prefix(Shift *shift, bool valid) {
    char buffer[256];
    Stream stream = {buffer, buffer, buffer + sizeof buffer, add_to_prefix, shift, false};
    shift->prefix.count = 0;
    station_write_axes(&shift->station, shift->run, valid, &stream);
    stream_flush(&stream);
}

// Returns the place for the explanation if this is the worker's first failure, and otherwise NULL.
static Error *count_failure(Shift *shift, const char *word) {
    Casualties *casualties = &shift->worker->casualties;
    casualties_add(casualties, word, 1);
    if (casualties->count > 1)
        return NULL;
    casualties->first_run = shift->run;
    return &casualties->first;
}

static void write_invalid(Shift *shift, Stream *out) {
    stream_write(out, shift->prefix.items, shift->prefix.count);
    for (size_t i = 0; i < shift->worker->sweep->compiled->columns.count; i++)
        csv_text(out, "");
    csv_text(out, "invalid");
    csv_end_row(out);
    Error *first = count_failure(shift, "invalid");
    if (first)
        *first = shift->refusal;
}

static bool goes_on(void *relay, double done) {
    (void)done;
    return !relay_is_stopped(relay);
}

static void run_ordinary(Shift *shift, Stream *out) {
    Worker *worker = shift->worker;
    Runner *runner = shift->station.current;
    if (!runner_run(runner, out, &shift->prefix, (Monitor){goes_on, worker->relay}))
        rows_abandon(&runner->rows);
    work_add(&worker->work, trajectory_work(&runner->trajectory));
    Error *first = trajectory_failure(&runner->trajectory)->cause
                       ? count_failure(shift, failure_word(runner))
                       : NULL;
    if (first)
        failure_explain(runner, first);
}

static void write_from_lanes(Shift *shift, const BatchRun *run, Stream *out) {
    Runner *runner = shift->station.current;
    evaluator_set_parameters(&runner->evaluator, runner->setup.parameters);
    rows_begin(&runner->rows, out, &shift->prefix);
    rows_write_result(&runner->rows, run->y);
    work_add(&shift->worker->work, &run->work);
    shift->worker->used_lanes = true;
}

static void run_in_lanes(Shift *shift, const Chunk *chunk) {
    for (size_t i = 0; i < chunk->count; i++) {
        const Station *station = &shift->station;
        const bool suits = turn_to(shift, chunk->first + i) && station->current == station->usual &&
                           batch_takes(&station->usual->setup);
        if (suits && !shift->batch)
            shift->batch = batch_create(shift->arena, station->sweep->compiled->model);
        if (shift->batch)
            batch_enter(shift->batch, i, suits ? &station->usual->setup : NULL);
    }
    if (shift->batch)
        batch_integrate(shift->batch, chunk->count, chunk->relay);
}

static void run_chunk(Shift *shift, Chunk *chunk) {
    Worker *worker = shift->worker;
    if (worker->sweep->uses_lanes)
        run_in_lanes(shift, chunk);
    for (size_t i = 0; i < chunk->count && !relay_is_stopped(worker->relay); i++) {
        const bool valid = turn_to(shift, chunk->first + i);
        make_prefix(shift, valid);
        if (!valid)
            write_invalid(shift, &chunk->stream);
        else if (shift->batch && shift->batch->runs[i].stage == RUN_DONE)
            write_from_lanes(shift, &shift->batch->runs[i], &chunk->stream);
        else
            run_ordinary(shift, &chunk->stream);
        if (valid && shift->station.current->setup.settings.linear)
            worker->linear_solver = runner_linear_solver(shift->station.current);
        atomic_store_explicit(&worker->runs_done, worker->runs_done + 1, memory_order_relaxed);
    }
}

static void work(void *context) {
    Shift *shift = context;
    const bool lanes = shift->worker->sweep->uses_lanes;
    const uint64_t least = lanes ? LANES : 1;
    Chunk *chunk;
    for (uint64_t size = least;
         (chunk = relay_claim(shift->worker->relay, size, lanes ? VECTOR_GROUP : 1));) {
        const double start = seconds_now();
        run_chunk(shift, chunk);
        const double load =
            larger((seconds_now() - start) / CHUNK_SECONDS,
                   (double)(chunk->stream.next - chunk->stream.start) / (CHUNK_BYTES / 8.));
        relay_finish(chunk);
        if (load < 1 && size < MAX_CHUNK_RUNS)
            size *= 2;
        else if (load > 4 && size > least)
            size /= 2;
    }
}

void worker_run(Worker *worker) {
    Shift shift = {.worker = worker, .arena = arena_create()};
    if (!shift.arena)
        error_set(&worker->error, STATUS_SYSTEM, NOWHERE, "out of memory for a thread");
    if (!shift.arena || !arena_try(shift.arena, work, &shift, &worker->error))
        relay_stop(worker->relay);
    arena_destroy(shift.arena);
}
