// A model with registers of its own, as the system that the solver sees.
#ifndef MODEL_MACHINE_H
#define MODEL_MACHINE_H

#include "model/model.h"
#include "solver/lanes/lanes.h"

typedef struct {
    System system;
    const Model *model;
    double *registers, *tiles;
    double *held_modes, *held_f; // set aside while the switches are left free
} Machine;

// The machine must not move in memory afterwards.
void machine_create(Arena *arena, Machine *machine, const Model *model);
void machine_set_parameters(Machine *machine, const double *values);
// As events have left them.
static inline const double *machine_parameters(const Machine *machine) {
    return machine->registers + machine->model->registers.parameters;
}
// The values of the probes that the model was compiled with.
const double *machine_probe(Machine *machine, double t, const double *y);

// The same for a batch of runs in lanes.
typedef struct {
    LaneSystem system;
    const Model *model;
    const VectorMachine *vector;
    double *registers;
    bool timed; // whether anything depends on t
} LaneMachine;

bool lane_machine_covers(const Model *model);
void lane_machine_create(Arena *arena, LaneMachine *machine, const Model *model, Isa isa);
void lane_machine_set_parameters(LaneMachine *machine, size_t lane, const double *values);
// Call once the parameters of all `count` lanes are set.
void lane_machine_prepare(LaneMachine *machine, size_t count);

#endif
