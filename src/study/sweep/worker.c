#include "study/sweep/worker.h"

#include "base/stopwatch.h"
#include "io/csv_writer.h"
#include "study/run/diagnosis.h"
#include "study/sweep/batch.h"
#include "study/sweep/selector.h"

// A chunk this long makes the lock's cost nothing, and the wait for the last one short.
#define CHUNK_SECONDS 0.004
// The messages about invalid runs pile up in the selector's arena, so it is renewed after as many.
enum { INVALID_RUNS_PER_SELECTOR = 1000 };

typedef struct {
    Worker *worker;
    Arena *arena, *selector_arena;
    RunSelector selector;
    Batch *batch; // made when a run first suits it
    uint64_t run;
    size_t invalid_runs;
    Error refusal;
    Text prefix;
} WorkerState;

void tally_add(FailureTally *failures, const char *word, uint64_t count) {
    size_t i = 0;
    while (failures->causes[i].word && strcmp(failures->causes[i].word, word) != 0)
        i++;
    failures->causes[i].word = word;
    failures->causes[i].count += count;
    failures->count += count;
}

static void try_to_select(void *context) {
    WorkerState *state = context;
    selector_select(&state->selector, state->run);
}

// False for a run whose values are not valid.
static bool select_run(WorkerState *state, uint64_t run) {
    if (!state->selector_arena || state->invalid_runs == INVALID_RUNS_PER_SELECTOR) {
        arena_destroy(state->selector_arena);
        state->selector_arena = arena_child(state->arena);
        selector_create(state->selector_arena, &state->selector, state->worker->sweep);
        state->invalid_runs = 0;
    }
    state->run = run;
    if (arena_try(state->arena, try_to_select, state, &state->refusal))
        return true;
    if (state->refusal.status != STATUS_BAD_INPUT)
        arena_raise(state->arena, &state->refusal);
    state->invalid_runs++;
    return false;
}

static bool add_to_prefix(void *context, const char *bytes, size_t count) {
    WorkerState *state = context;
    text_add_bytes(state->arena, &state->prefix, bytes, count);
    return true;
}

static void make_prefix(WorkerState *state, bool valid) {
    char buffer[256];
    Stream stream = {buffer, buffer, buffer + sizeof buffer, add_to_prefix, state, false};
    state->prefix.count = 0;
    selector_write_axes(&state->selector, state->run, valid, &stream);
    stream_flush(&stream);
}

// Returns the place for the explanation if this is the worker's first failure, and otherwise NULL.
static Error *count_failure(WorkerState *state, const char *word) {
    FailureTally *failures = &state->worker->failures;
    tally_add(failures, word, 1);
    if (failures->count > 1)
        return NULL;
    failures->first_run = state->run;
    return &failures->first;
}

// For a run that has no result.
static void write_blank(WorkerState *state, const char *word, const Error *why, Stream *out) {
    stream_write(out, state->prefix.items, state->prefix.count);
    for (size_t i = 0; i < state->worker->sweep->compiled->columns.count; i++)
        csv_text(out, "");
    csv_text(out, word);
    csv_end_row(out);
    Error *first = count_failure(state, word);
    if (first)
        *first = *why;
}

static bool goes_on(void *queue, double done) {
    (void)done;
    return !queue_is_stopped(queue);
}

// False if the run is not to be made.
static bool meet_accuracy(WorkerState *state, Monitor monitor, Stream *out) {
    Verdict verdict;
    const double started = seconds_now();
    Error miss;
    const AccuracyOutcome outcome =
        verify_accuracy(state->selector.current, monitor, &verdict, &miss);
    state->worker->doubts.seconds += seconds_now() - started;
    if (outcome == ACCURACY_MET)
        doubts_add(&state->worker->doubts, state->run, &state->selector.current->setup, &verdict);
    else if (outcome == ACCURACY_MISSED)
        write_blank(state, "accuracy", &miss, out);
    return outcome == ACCURACY_MET;
}

static void check_if_demanded(WorkerState *state, Monitor monitor) {
    Runner *runner = state->selector.current;
    if (!state->worker->wants_verdict || !verify_is_demanded(&runner->setup) ||
        runner->setup.accuracy > 0)
        return;
    Verdict verdict;
    const double started = seconds_now();
    verify_run(runner, INFINITY, monitor, &verdict);
    doubts_add(&state->worker->doubts, state->run, &state->selector.current->setup, &verdict);
    state->worker->doubts.seconds += seconds_now() - started;
}

static void run_ordinary(WorkerState *state, Stream *out) {
    Worker *worker = state->worker;
    Runner *runner = state->selector.current;
    const Monitor monitor = {goes_on, worker->queue};
    if (runner->setup.accuracy > 0 && !meet_accuracy(state, monitor, out))
        return;
    if (!runner_run(runner, out, &state->prefix, monitor))
        rows_abandon(&runner->rows);
    work_add(&worker->work, trajectory_work(&runner->trajectory));
    const bool has_failed = trajectory_failure(&runner->trajectory)->cause;
    Error *first = has_failed ? count_failure(state, failure_word(runner)) : NULL;
    if (first)
        failure_explain(runner, first);
    if (!has_failed)
        check_if_demanded(state, monitor);
}

static void write_from_lanes(WorkerState *state, const BatchRun *run, Stream *out) {
    Runner *runner = state->selector.current;
    evaluator_set_parameters(&runner->evaluator, runner->setup.parameters);
    rows_begin(&runner->rows, out, &state->prefix);
    rows_write_result(&runner->rows, run->y);
    work_add(&state->worker->work, &run->work);
    state->worker->used_lanes = true;
}

static void run_in_lanes(WorkerState *state, const Chunk *chunk) {
    for (size_t i = 0; i < chunk->count; i++) {
        const RunSelector *selector = &state->selector;
        const bool suits = select_run(state, chunk->first + i) &&
                           selector->current == selector->usual &&
                           batch_takes(&selector->usual->setup);
        if (suits && !state->batch)
            state->batch = batch_create(state->arena, selector->sweep->compiled->model);
        if (state->batch)
            batch_enter(state->batch, i, suits ? &selector->usual->setup : NULL);
    }
    if (state->batch)
        batch_integrate(state->batch, chunk->count, chunk->queue);
}

static void run_chunk(WorkerState *state, Chunk *chunk) {
    Worker *worker = state->worker;
    if (worker->sweep->uses_lanes)
        run_in_lanes(state, chunk);
    for (size_t i = 0; i < chunk->count && !queue_is_stopped(worker->queue); i++) {
        const bool valid = select_run(state, chunk->first + i);
        make_prefix(state, valid);
        if (!valid)
            write_blank(state, "invalid", &state->refusal, &chunk->stream);
        else if (state->batch && state->batch->runs[i].stage == RUN_DONE)
            write_from_lanes(state, &state->batch->runs[i], &chunk->stream);
        else
            run_ordinary(state, &chunk->stream);
        worker->used_machine_code |= valid && runner_uses_machine_code(state->selector.current);
        atomic_store_explicit(&worker->runs_done, worker->runs_done + 1, memory_order_relaxed);
    }
}

static void work(void *context) {
    WorkerState *state = context;
    const bool lanes = state->worker->sweep->uses_lanes;
    const uint64_t least = lanes ? LANES : 1;
    Chunk *chunk;
    for (uint64_t size = least;
         (chunk = queue_claim(state->worker->queue, size, lanes ? VECTOR_GROUP : 1));) {
        const double start = seconds_now();
        run_chunk(state, chunk);
        const double load =
            larger((seconds_now() - start) / CHUNK_SECONDS,
                   (double)(chunk->stream.next - chunk->stream.start) / (CHUNK_BYTES / 8.));
        queue_finish(chunk);
        if (load < 1 && size < MAX_CHUNK_RUNS)
            size *= 2;
        else if (load > 4 && size > least)
            size /= 2;
    }
}

void worker_run(Worker *worker) {
    WorkerState state = {.worker = worker, .arena = arena_create()};
    if (!state.arena)
        error_set(&worker->error, STATUS_SYSTEM, NOWHERE, "out of memory for a thread");
    if (!state.arena || !arena_try(state.arena, work, &state, &worker->error))
        queue_stop(worker->queue);
    arena_destroy(state.arena);
}
