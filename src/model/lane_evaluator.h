// A model with registers for a batch of runs, as the system that the vector lanes see.
#ifndef MODEL_LANE_EVALUATOR_H
#define MODEL_LANE_EVALUATOR_H

#include "model/model.h"
#include "solver/lanes/lanes.h"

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
