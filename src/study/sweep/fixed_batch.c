#include "study/sweep/fixed_batch.h"

bool fixed_batch_takes(const Setup *setup) {
    const Compiled *compiled = setup->compiled;
    return setup->rows.choice == ROWS_LAST && !compiled->solver_columns &&
           setup->verify != VERIFY_ALWAYS && setup->linear_wanted == LINEAR_AUTO &&
           compiled->model->size > 0 && !compiled->model->algebraic &&
           compiled->model->holds.count == 0 && compiled->model->event_count == 0 &&
           compiled->model->equations->tables.count == 0 && lockstep_covers(&setup->settings);
}

FixedBatch *fixed_batch_create(Arena *arena, const Sweep *sweep) {
    const FixedLanes *code = sweep->fixed_lanes;
    FixedBatch *batch = NEW(arena, FixedBatch, 1);
    batch->slot = (RunSlot){arena, sweep, .usual_only = true};
    lockstep_create(arena, &batch->lockstep, code);
    for (size_t i = 0; i < MAX_CHUNK_RUNS; i++) {
        batch->runs[i].constants = NEW(arena, double, code->constants.count);
        batch->runs[i].y = NEW(arena, double, code->size);
    }
    return batch;
}

static void enter(FixedBatch *batch, FixedRun *run, Runner *runner) {
    const FixedLanes *code = batch->lockstep.code;
    run->is_done = false;
    run->is_waiting = runner && fixed_batch_takes(&runner->setup);
    if (!run->is_waiting)
        return;
    run->settings = runner->setup.settings;
    evaluator_set_parameters(&runner->run.evaluator, runner->setup.parameters);
    for (size_t i = 0; i < code->constants.count; i++)
        run->constants[i] = runner->run.evaluator.registers.values[code->constants.items[i]];
    memcpy(run->y, runner->setup.initial, code->size * sizeof(double));
}

// The first run, and as many of the others as can go with it.
static void integrate(Lockstep *lockstep, FixedRun *runs, size_t count, OutputQueue *queue) {
    FixedRun *together[MAX_CHUNK_RUNS];
    size_t gathered = 0;
    lockstep_start(lockstep, &runs->settings);
    for (FixedRun *run = runs; run < runs + count && gathered < lockstep->capacity; run++) {
        if (run->is_waiting && lockstep_suits_both(&run->settings, &runs->settings)) {
            together[gathered++] = run;
            run->is_waiting = false;
            lockstep_add(lockstep, run->constants, run->y);
        }
    }
    while (lockstep_step(lockstep))
        if (queue_is_stopped(queue))
            return;
    for (size_t i = 0; i < gathered; i++)
        together[i]->is_done = lockstep_result(lockstep, i, together[i]->y, &together[i]->work);
}

static void write_row(FixedBatch *batch, const Chunk *chunk, size_t index, EarlyRows *early) {
    Runner *runner = slot_select(&batch->slot, chunk->first + index);
    evaluator_set_parameters(&runner->run.evaluator, runner->setup.parameters);
    rows_begin(&runner->rows, draft_begin(&batch->draft, batch->slot.arena),
               slot_prefix(&batch->slot));
    rows_write_result(&runner->rows, batch->runs[index].y);
    early_rows_keep(early, index, &batch->draft, batch->runs[index].work, true);
}

bool fixed_batch_run(FixedBatch *batch, const Chunk *chunk, EarlyRows *early) {
    for (size_t i = 0; i < chunk->count; i++)
        enter(batch, &batch->runs[i],
              early->runs[i].is_done ? NULL : slot_select(&batch->slot, chunk->first + i));
    bool made_any = false;
    for (size_t i = 0; i < chunk->count; i++) {
        if (batch->runs[i].is_waiting)
            integrate(&batch->lockstep, &batch->runs[i], chunk->count - i, chunk->queue);
        if (batch->runs[i].is_done)
            write_row(batch, chunk, i, early);
        made_any |= batch->runs[i].is_done;
    }
    return made_any;
}
