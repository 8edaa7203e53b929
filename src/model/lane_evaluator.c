#include "model/lane_evaluator.h"

// Past this, the rows no longer fit in a core's second cache.
enum { MAX_LANE_REGISTERS = 4096 };

bool lane_evaluator_covers(const Model *model) {
    return model->holds.count == 0 && model->event_count == 0 &&
           model->file.count <= MAX_LANE_REGISTERS;
}

static double *row(const LaneEvaluator *evaluator, size_t at) {
    return evaluator->registers + at * LANES;
}

static void fill(double *values, double value) {
    for (size_t lane = 0; lane < LANES; lane++)
        values[lane] = value;
}

static void run(LaneEvaluator *evaluator, const Program *program, double t, size_t count) {
    if (evaluator->timed)
        fill(row(evaluator, evaluator->model->inputs.time), t);
    evaluator->vector->run_lanes(program, evaluator->registers, count);
}

static void evaluate(void *context, double t, size_t count) {
    run(context, &((LaneEvaluator *)context)->model->rhs, t, count);
}
static void differentiate(void *context, double t, size_t count) {
    run(context, &((LaneEvaluator *)context)->model->jacobian, t, count);
}

void lane_evaluator_create(Arena *arena, LaneEvaluator *evaluator, const Model *model, Isa isa) {
    *evaluator = (LaneEvaluator){.model = model,
                                 .vector = ISA_SELECT(isa, vector_interpreter),
                                 .registers = registers_create(arena, &model->file, LANES).values};
    for (size_t i = 0; i < model->size; i++)
        evaluator->timed |= graph_at(&model->graph, model->rates[i])->flags & ON_TIME;
    evaluator->system = (LaneSystem){
        .context = evaluator,
        .size = model->size,
        .y = row(evaluator, model->inputs.states),
        .evaluate = evaluate,
        .f = row(evaluator, model->rhs.results),
        .differentiate = differentiate,
        .jacobian = row(evaluator, model->jacobian.results),
        .pattern = model->pattern,
    };
}

void lane_evaluator_set_parameters(LaneEvaluator *evaluator, size_t lane, const double *values) {
    for (size_t i = 0; i < evaluator->model->equations->parameters.count; i++)
        row(evaluator, evaluator->model->inputs.parameters + i)[lane] = values[i];
}

void lane_evaluator_prepare(LaneEvaluator *evaluator, size_t count) {
    run(evaluator, &evaluator->model->prologue, 0, count);
}
