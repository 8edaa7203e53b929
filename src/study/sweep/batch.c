#include "study/sweep/batch.h"

bool batch_takes(const Setup *setup) {
    const Compiled *compiled = setup->compiled;
    return setup->rows.choice == ROWS_LAST && !compiled->solver_columns &&
           setup->verify != VERIFY_ALWAYS && setup->linear_wanted == LINEAR_AUTO &&
           lane_evaluator_covers(compiled->model) &&
           lanes_cover(&setup->settings, compiled->model->size);
}

Batch *batch_create(Arena *arena, const Model *model) {
    const size_t parameters = model->equations->parameters.count;
    Batch *batch = NEW(arena, Batch, 1);
    const Isa isa = isa_best();
    lane_evaluator_create(arena, &batch->evaluator, model, isa);
    lanes_create(arena, &batch->lanes, &batch->evaluator.system, isa);
    double *storage = NEW(arena, double, MAX_CHUNK_RUNS *parameters);
    for (size_t i = 0; i < MAX_CHUNK_RUNS; i++)
        batch->runs[i].parameters = storage + i * parameters;
    return batch;
}

void batch_enter(Batch *batch, size_t index, const Setup *setup) {
    const Model *model = batch->evaluator.model;
    BatchRun *run = &batch->runs[index];
    run->stage = setup ? RUN_WAITING : RUN_ORDINARY;
    if (!setup)
        return;
    run->settings = setup->settings;
    memcpy(run->parameters, setup->parameters, model->equations->parameters.count * sizeof(double));
    memcpy(run->y, setup->initial, model->size * sizeof(double));
}

// Spare lanes in the last vector repeat the first run, so that they cause no extra iterations.
static void integrate_together(Batch *batch, BatchRun *const *runs, size_t count,
                               OutputQueue *queue) {
    Lanes *lanes = &batch->lanes;
    const size_t filled = (count + VECTOR_GROUP - 1) / VECTOR_GROUP * VECTOR_GROUP;
    for (size_t lane = 0; lane < filled; lane++) {
        const BatchRun *run = runs[lane < count ? lane : 0];
        lane_evaluator_set_parameters(&batch->evaluator, lane, run->parameters);
        for (size_t i = 0; i < batch->evaluator.system.size; i++)
            lanes->state[i * LANES + lane] = run->y[i];
    }
    lane_evaluator_prepare(&batch->evaluator, filled);
    lanes_start(lanes, &runs[0]->settings, filled);
    while (lanes_step(lanes) && !queue_is_stopped(queue))
        continue;
    for (size_t lane = 0; lane < count; lane++)
        runs[lane]->stage =
            lanes_result(lanes, lane, runs[lane]->y, &runs[lane]->work) && !queue_is_stopped(queue)
                ? RUN_DONE
                : RUN_ORDINARY;
}

void batch_integrate(Batch *batch, size_t count, OutputQueue *queue) {
    for (size_t first = 0; first < count; first++) {
        if (batch->runs[first].stage != RUN_WAITING)
            continue;
        BatchRun *together[LANES] = {&batch->runs[first]};
        size_t gathered = 1;
        for (size_t i = first + 1; i < count && gathered < LANES; i++)
            if (batch->runs[i].stage == RUN_WAITING &&
                lanes_compatible(&batch->runs[i].settings, &together[0]->settings))
                together[gathered++] = &batch->runs[i];
        integrate_together(batch, together, gathered, queue);
    }
}
