// A model with registers of its own, as the system that the solver sees.
#ifndef MODEL_EVALUATOR_H
#define MODEL_EVALUATOR_H

#include "model/model.h"
#include "solver/lanes/lanes.h"

typedef struct {
    System system;
    const Model *model;
    double *registers, *tiles;
    double *held_modes, *held_f; // set aside while the switches are left free
} Evaluator;

// The machine must not move in memory afterwards.
void evaluator_create(Arena *arena, Evaluator *evaluator, const Model *model);
void evaluator_set_parameters(Evaluator *evaluator, const double *values);
// As events have left them.
static inline const double *evaluator_parameters(const Evaluator *evaluator) {
    return evaluator->registers + evaluator->model->registers.parameters;
}
// The values of the probes that the model was compiled with.
const double *evaluator_probe(Evaluator *evaluator, double t, const double *y);

// The same for a batch of runs in lanes.
typedef struct {
    LaneSystem system;
    const Model *model;
    const VectorInterpreter *vector;
    double *registers;
    bool timed; // whether anything depends on t
} LaneEvaluator;

bool lane_evaluator_covers(const Model *model);
void lane_evaluator_create(Arena *arena, LaneEvaluator *evaluator, const Model *model, Isa isa);
void lane_evaluator_set_parameters(LaneEvaluator *evaluator, size_t lane, const double *values);
// Call once the parameters of all `count` lanes are set.
void lane_evaluator_prepare(LaneEvaluator *evaluator, size_t count);

#endif
