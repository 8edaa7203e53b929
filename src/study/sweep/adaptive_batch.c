#include "study/sweep/adaptive_batch.h"

#include "study/run/verify.h"

bool adaptive_batch_takes(const Setup *setup) {
    return setup->settings.control == CONTROL_SMOOTH && setup->settings.method->takes_long_steps &&
           setup->compiled->model->size > 0 && !setup->interpreted && setup->accuracy == 0 &&
           !verify_is_demanded(setup) && !compiled_has_column(setup->compiled, COLUMN_RUN_ERROR);
}

AdaptiveBatch *adaptive_batch_create(Arena *arena, const Sweep *sweep) {
    AdaptiveBatch *batch = NEW(arena, AdaptiveBatch, 1);
    scheduler_create(arena, &batch->scheduler, sweep->adaptive_lanes);
    for (size_t i = 0; i < MOST_OPEN_RUNS; i++)
        batch->open_runs[i].slot = (RunSlot){arena, sweep, .usual_only = true};
    return batch;
}

static Stepper *start(void *context, size_t index) {
    AdaptiveBatch *batch = context;
    RunSlot *slot = &batch->open_runs[index].slot;
    while (batch->next < batch->chunk->count && !batch->has_long_runs &&
           held_rows_have_room(batch->held) && !queue_is_stopped(batch->chunk->queue)) {
        Runner *runner = slot_select(slot, batch->chunk->first + batch->next++);
        if (!runner || !adaptive_batch_takes(&runner->setup))
            continue;
        batch->open_runs[index].runner = runner;
        runner_begin(runner, draft_begin(&batch->open_runs[index].draft, slot->arena),
                     slot_prefix(slot));
        return &runner->trajectory.stepper;
    }
    return NULL;
}

static bool proceed(void *context, size_t index) {
    AdaptiveBatch *batch = context;
    Runner *runner = batch->open_runs[index].runner;
    const RunStage stage = runner_proceed(runner, (Monitor){queue_goes_on, batch->chunk->queue});
    if (stage == RUN_AWAITS)
        return true;
    Draft *draft = &batch->open_runs[index].draft;
    const Workspace *w = &runner->trajectory.stepper.workspace;
    HeldRun *run =
        stage == RUN_ENDED && !w->failure.cause
            ? held_rows_keep(batch->held, batch->open_runs[index].slot.run - batch->chunk->first,
                             draft, &w->work)
            : NULL;
    if (run)
        run->took_lane = w->lane.was_served;
    batch->has_long_runs |= draft->stream.broken;
    return false;
}

void adaptive_batch_run(AdaptiveBatch *batch, const Chunk *chunk, HeldRows *held) {
    batch->chunk = chunk;
    batch->held = held;
    batch->next = 0;
    batch->has_long_runs = false;
    scheduler_run(&batch->scheduler, (RunOwner){batch, start, proceed});
}
