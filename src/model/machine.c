#include "model/machine.h"

static void run(Machine *machine, const Program *program, double t) {
    machine->registers[machine->model->registers.time] = t;
    program_run(program, machine->registers, machine->tiles);
}

// With each switch following its g, which is the plain meaning of the equations.
static void run_free(Machine *machine, const Program *program, double t) {
    const System *system = &machine->system;
    for (size_t i = 0; i < system->switch_count; i++) {
        machine->held_modes[i] = system->mode[i];
        system->mode[i] = NAN;
    }
    run(machine, program, t);
    memcpy(system->mode, machine->held_modes, system->switch_count * sizeof(double));
}

static void evaluate(void *context, double t) {
    run(context, &((Machine *)context)->model->rhs, t);
}
static void differentiate(void *context, double t) {
    run(context, &((Machine *)context)->model->jacobian, t);
}
static void watch(void *context, double t) {
    run(context, &((Machine *)context)->model->watch, t);
}

// A held branch may have no value past its switch, as sqrt(abs(y)) has none. The other branch then
// stands in for it, so that a step can cross and the switch be found.
static void evaluate_with_switches(void *context, double t) {
    Machine *machine = context;
    const size_t n = machine->system.size;
    double *f = machine->registers + machine->model->rhs.results;
    evaluate(machine, t);
    if (all_finite(f, n))
        return;
    memcpy(machine->held_f, f, n * sizeof *f);
    run_free(machine, &machine->model->rhs, t);
    for (size_t i = 0; i < n; i++)
        if (isfinite(machine->held_f[i]))
            f[i] = machine->held_f[i];
}

static bool fire(void *context, size_t event, double t) {
    Machine *machine = context;
    const Model *model = machine->model;
    const Assignments *assignments = &model->assignments[event];
    const double *values = machine->registers + assignments->program.results;
    run(machine, &assignments->program, t);
    if (!all_finite(values, assignments->targets.count))
        return false;
    bool parameters_changed = false;
    for (size_t i = 0; i < assignments->targets.count; i++) {
        const Target target = assignments->targets.items[i];
        machine->registers[(target.kind == OP_STATE ? model->registers.states
                                                    : model->registers.parameters) +
                           target.index] = values[i];
        parameters_changed |= target.kind == OP_PARAMETER;
    }
    if (parameters_changed)
        run(machine, &model->prologue, t);
    return true;
}

void machine_create(Arena *arena, Machine *machine, const Model *model) {
    double *r = arena_copy(arena, model->registers.initial, model->registers.count, sizeof(double));
    const size_t switch_count = model->holds.count;
    *machine = (Machine){
        .model = model,
        .registers = r,
        .tiles = arena_allocate_aligned(arena, model->registers.tile_doubles, sizeof(double)),
        .held_modes = NEW(arena, double, switch_count),
        .held_f = NEW(arena, double, switch_count ? model->size : 0)};
    machine->system = (System){
        .context = machine,
        .size = model->size,
        .y = r + model->registers.states,
        .evaluate = switch_count ? evaluate_with_switches : evaluate,
        .f = r + model->rhs.results,
        .differentiate = differentiate,
        .jacobian = r + model->jacobian.results,
        .pattern = model->pattern,
        .watch = watch,
        .switches = model->switches,
        .switch_count = switch_count,
        .mode = r + model->registers.modes,
        .g = r + model->watch.results,
        .condition = r + model->watch.results + switch_count,
        .fire = fire,
        .event_count = model->event_count,
    };
}

void machine_set_parameters(Machine *machine, const double *values) {
    const Model *model = machine->model;
    memcpy(machine->registers + model->registers.parameters, values,
           model->equations->parameters.count * sizeof *values);
    run(machine, &model->prologue, 0);
}

const double *machine_probe(Machine *machine, double t, const double *y) {
    memcpy(machine->system.y, y, machine->system.size * sizeof *y);
    run_free(machine, &machine->model->probes, t);
    return machine->registers + machine->model->probes.results;
}
