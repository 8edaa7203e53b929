#include "model/machine.h"

// Past this, the rows no longer fit in a core's second cache.
enum { MAX_LANE_REGISTERS = 2048 };

bool lane_machine_covers(const Model *model) {
    return model->holds.count == 0 && model->event_count == 0 &&
           model->registers.count <= MAX_LANE_REGISTERS;
}

static double *row(const LaneMachine *machine, size_t at) {
    return machine->registers + at * LANES;
}

static void fill(double *values, double value) {
    for (size_t lane = 0; lane < LANES; lane++)
        values[lane] = value;
}

static void run(LaneMachine *machine, const Program *program, double t, size_t count) {
    if (machine->timed)
        fill(row(machine, machine->model->registers.time), t);
    machine->vector->run_lanes(program, machine->registers, count);
}

static void evaluate(void *context, double t, size_t count) {
    run(context, &((LaneMachine *)context)->model->rhs, t, count);
}
static void differentiate(void *context, double t, size_t count) {
    run(context, &((LaneMachine *)context)->model->jacobian, t, count);
}

void lane_machine_create(Arena *arena, LaneMachine *machine, const Model *model, Isa isa) {
    *machine = (LaneMachine){
        .model = model,
        .vector = ISA_SELECT(isa, vector_machine),
        .registers = arena_allocate_aligned(arena, model->registers.count * LANES, sizeof(double))};
    for (size_t at = 0; at < model->registers.count; at++)
        fill(row(machine, at), model->registers.initial[at]);
    for (size_t i = 0; i < model->size; i++)
        machine->timed |= graph_at(&model->graph, model->rates[i])->flags & ON_TIME;
    machine->system = (LaneSystem){
        .context = machine,
        .size = model->size,
        .y = row(machine, model->registers.states),
        .evaluate = evaluate,
        .f = row(machine, model->rhs.results),
        .differentiate = differentiate,
        .jacobian = row(machine, model->jacobian.results),
        .pattern = model->pattern,
    };
}

void lane_machine_set_parameters(LaneMachine *machine, size_t lane, const double *values) {
    for (size_t i = 0; i < machine->model->equations->parameters.count; i++)
        row(machine, machine->model->registers.parameters + i)[lane] = values[i];
}

void lane_machine_prepare(LaneMachine *machine, size_t count) {
    run(machine, &machine->model->prologue, 0, count);
}
