// A model with registers of its own, as the system that the solver sees.
#ifndef MODEL_EVALUATOR_H
#define MODEL_EVALUATOR_H

#include "code/limit.h"
#include "model/model.h"

typedef struct {
    System system;
    const Model *model;
    Registers registers;
    double *held_modes, *held_f; // set aside while the switches are left free
    LimitFinder limits;
} Evaluator;

// The evaluator must not move in memory afterwards.
void evaluator_create(Arena *arena, Evaluator *evaluator, const Model *model);
void evaluator_set_parameters(Evaluator *evaluator, const double *values);
// As events have left them.
static inline const double *evaluator_parameters(const Evaluator *evaluator) {
    return evaluator->system.parameters;
}

#endif
