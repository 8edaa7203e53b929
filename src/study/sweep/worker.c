#include "study/sweep/worker.h"

#include "base/stopwatch.h"
#include "io/csv_writer.h"
#include "study/run/diagnosis.h"
#include "study/sweep/adaptive_batch.h"
#include "study/sweep/fixed_batch.h"

// Threads claim runs in chunks, under a lock. At this duration the lock costs nothing, and the last
// chunk ends soon. Lanes run half empty at the end of a chunk, so their chunks are longer.
#define CHUNK_SECONDS 0.004
#define CHUNK_SECONDS_IN_LANES 0.02
enum { LEAST_RUNS_IN_LANES = 64 };
// The size of a chunk doubles until it takes that long or writes this much, and halves at TOO_LONG
// times either. Its rows then seldom fill its buffer, which would make it wait for earlier chunks.
enum { CHUNK_AIM_BYTES = CHUNK_BYTES / 8, TOO_LONG = 4 };

typedef struct {
    Worker *worker;
    Arena *arena;
    RunSlot slot; // for the runs that are made by themselves
    AdaptiveBatch *adaptive;
    FixedBatch *fixed;
    EarlyRows *early; // NULL without lanes
} WorkerState;

// For a run that has no result.
static void write_blank(WorkerState *state, const char *word, const Error *why, Stream *out) {
    stream_write(out, state->slot.prefix.items, state->slot.prefix.count);
    for (size_t i = 0; i < state->worker->sweep->compiled->columns.count; i++)
        csv_text(out, "");
    csv_text(out, word);
    csv_end_row(out);
    if (failures_add(&state->worker->failures, state->slot.run, word))
        state->worker->failures.first = *why;
}

// False if the run is not to be made.
static bool meet_accuracy(WorkerState *state, Monitor monitor, Stream *out) {
    Verdict verdict;
    const double started = seconds_now();
    Error miss;
    const AccuracyOutcome outcome =
        verify_accuracy(state->slot.selector.current, monitor, &verdict, &miss);
    state->worker->doubts.seconds += seconds_now() - started;
    if (outcome == ACCURACY_MET)
        doubts_add(&state->worker->doubts, state->slot.run, &state->slot.selector.current->setup,
                   &verdict);
    else if (outcome == ACCURACY_MISSED)
        write_blank(state, "accuracy", &miss, out);
    return outcome == ACCURACY_MET;
}

static void check_if_demanded(WorkerState *state, Monitor monitor) {
    Runner *runner = state->slot.selector.current;
    if (!state->worker->wants_verdict || !verify_is_demanded(&runner->setup) ||
        runner->setup.accuracy > 0)
        return;
    Verdict verdict;
    const double started = seconds_now();
    verify_run(runner, INFINITY, monitor, &verdict);
    doubts_add(&state->worker->doubts, state->slot.run, &runner->setup, &verdict);
    state->worker->doubts.seconds += seconds_now() - started;
}

static void run_ordinary(WorkerState *state, Stream *out) {
    Worker *worker = state->worker;
    Runner *runner = state->slot.selector.current;
    const Monitor monitor = {queue_goes_on, worker->queue};
    if (runner->setup.accuracy > 0 && !meet_accuracy(state, monitor, out))
        return;
    runner_begin(runner, out, &state->slot.prefix);
    if (runner_proceed(runner, monitor) == RUN_STOPPED)
        rows_abandon(&runner->rows);
    work_add(&worker->work, run_work(&runner->run));
    if (!run_failure(&runner->run)->cause)
        check_if_demanded(state, monitor);
    else if (failures_add(&worker->failures, state->slot.run, failure_word(&runner->run)))
        failure_explain(&runner->run, &worker->failures.first);
}

static void run_alone(WorkerState *state, uint64_t run, Stream *out) {
    const Runner *runner = slot_select(&state->slot, run);
    slot_prefix(&state->slot);
    if (runner)
        run_ordinary(state, out);
    else
        write_blank(state, "invalid", &state->slot.refusal, out);
    state->worker->used_machine_code |= runner && runner_uses_machine_code(runner);
}

static void write_early(WorkerState *state, const EarlyRun *run, Stream *out) {
    Worker *worker = state->worker;
    if (run->count > 0)
        stream_write(out, state->early->text.items + run->first, run->count);
    work_add(&worker->work, &run->work);
    worker->lane_runs += run->took_lane;
    worker->used_machine_code |= worker->sweep->compiled->model->rhs.machine_code != NULL;
}

// What lanes have finished is written even once the sweep has been stopped.
static void run_chunk(WorkerState *state, Chunk *chunk) {
    Worker *worker = state->worker;
    if (state->early)
        early_rows_clear(state->early, chunk->count);
    if (state->adaptive)
        adaptive_batch_run(state->adaptive, chunk, state->early);
    if (state->fixed)
        worker->used_lockstep |= fixed_batch_run(state->fixed, chunk, state->early);
    for (size_t i = 0; i < chunk->count; i++) {
        if (state->early && state->early->runs[i].is_done)
            write_early(state, &state->early->runs[i], &chunk->stream);
        else if (queue_is_stopped(worker->queue))
            return;
        else
            run_alone(state, chunk->first + i, &chunk->stream);
        atomic_store_explicit(&worker->runs_done, worker->runs_done + 1, memory_order_relaxed);
    }
}

static void work(void *context) {
    WorkerState *state = context;
    const Sweep *sweep = state->worker->sweep;
    state->slot = (RunSlot){.arena = state->arena, .sweep = sweep};
    state->adaptive = sweep->adaptive_lanes ? adaptive_batch_create(state->arena, sweep) : NULL;
    state->fixed = sweep->fixed_lanes ? fixed_batch_create(state->arena, sweep) : NULL;
    const bool lanes = state->adaptive || state->fixed;
    if (lanes) {
        state->early = NEW(state->arena, EarlyRows, 1);
        state->early->arena = state->arena;
    }
    const uint64_t least = lanes ? LEAST_RUNS_IN_LANES : 1;
    Chunk *chunk;
    for (uint64_t size = least;
         (chunk = queue_claim(state->worker->queue, size, state->fixed ? VECTOR_GROUP : 1));) {
        const double start = seconds_now();
        run_chunk(state, chunk);
        const double load =
            larger((seconds_now() - start) / (lanes ? CHUNK_SECONDS_IN_LANES : CHUNK_SECONDS),
                   (double)(chunk->stream.next - chunk->stream.start) / CHUNK_AIM_BYTES);
        queue_finish(chunk);
        if (load < 1 && size < MAX_CHUNK_RUNS)
            size *= 2;
        else if (load > TOO_LONG && size > least)
            size /= 2;
    }
}

void worker_run(void *context) {
    Worker *worker = context;
    WorkerState state = {.worker = worker, .arena = arena_create()};
    if (!state.arena)
        error_set(&worker->error, STATUS_SYSTEM, NOWHERE, "out of memory for a thread");
    if (!state.arena || !arena_try(state.arena, work, &state, &worker->error))
        queue_stop(worker->queue);
    arena_destroy(state.arena);
}
