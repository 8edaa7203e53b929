#include "study/sweep/adaptive_batch.h"

#include "study/runner/verify.h"

bool adaptive_batch_takes(const Setup *setup) {
    return setup->settings.method->takes_long_steps && setup->compiled->model->size > 0 &&
           !setup->interpreted && setup->accuracy == 0 && !verify_is_demanded(setup) &&
           !compiled_has_column(setup->compiled, COLUMN_RUN_ERROR);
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
           early_rows_have_room(batch->early) && !queue_is_stopped(batch->chunk->queue)) {
        Runner *runner = slot_select(slot, batch->chunk->first + batch->next++);
        if (!runner || !adaptive_batch_takes(&runner->setup))
            continue;
        runner_begin(runner, draft_begin(&batch->open_runs[index].draft, slot->arena),
                     slot_prefix(slot));
        return &runner->run.trajectory.stepper;
    }
    return NULL;
}

static bool proceed(void *context, size_t index) {
    AdaptiveBatch *batch = context;
    const RunSlot *slot = &batch->open_runs[index].slot;
    Runner *runner = slot->selector.current;
    const RunStage stage = runner_proceed(runner, (Monitor){queue_goes_on, batch->chunk->queue});
    if (stage == RUN_WAITING)
        return true;
    Draft *draft = &batch->open_runs[index].draft;
    const Workspace *w = &runner->run.trajectory.stepper.workspace;
    if (stage == RUN_ENDED)
        early_rows_keep(batch->early, slot->run - batch->chunk->first, draft, w->work,
                        w->lane.was_served);
    batch->has_long_runs |= draft->stream.broken;
    return false;
}

void adaptive_batch_run(AdaptiveBatch *batch, const Chunk *chunk, EarlyRows *early) {
    batch->chunk = chunk;
    batch->early = early;
    batch->next = 0;
    batch->has_long_runs = false;
    scheduler_run(&batch->scheduler, (RunOwner){batch, start, proceed});
}
