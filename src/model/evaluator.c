#include "model/evaluator.h"

static void run(Evaluator *evaluator, const Program *program, double t) {
    evaluator->registers.values[evaluator->model->inputs.time] = t;
    program_run(program, &evaluator->registers);
}

// With each switch following its g, which is the plain meaning of the equations.
static void run_free(Evaluator *evaluator, const Program *program, double t) {
    const System *system = &evaluator->system;
    for (size_t i = 0; i < system->switch_count; i++) {
        evaluator->held_modes[i] = system->mode[i];
        system->mode[i] = NAN;
    }
    run(evaluator, program, t);
    memcpy(system->mode, evaluator->held_modes, system->switch_count * sizeof(double));
}

static void evaluate(void *context, double t) {
    run(context, &((Evaluator *)context)->model->rhs, t);
}
static void differentiate(void *context, double t) {
    run(context, &((Evaluator *)context)->model->jacobian, t);
}
static void evaluate_switches(void *context, double t) {
    run(context, &((Evaluator *)context)->model->switching, t);
}

static void take_limits(Evaluator *evaluator, const NodeId *roots, size_t count, double t,
                        double *results) {
    const System *system = &evaluator->system;
    const GraphPoint point = {t, system->y, system->parameters, .modes = system->mode};
    if (evaluator->model->hazards.may_need_limits)
        limits_take(&evaluator->limits, roots, count, &point, results);
}

// A held branch may have no value past its switch, as sqrt(abs(y)) has none. The other branch then
// stands in for it, so that a step can cross and the switch be found.
static void stand_in_for_held(Evaluator *evaluator, double t, double *f) {
    const size_t n = evaluator->system.size;
    memcpy(evaluator->held_f, f, n * sizeof *f);
    run_free(evaluator, &evaluator->model->rhs, t);
    for (size_t i = 0; i < n; i++)
        if (isfinite(evaluator->held_f[i]))
            f[i] = evaluator->held_f[i];
}

static void evaluate_and_mend(void *context, double t) {
    Evaluator *evaluator = context;
    const System *system = &evaluator->system;
    double *f = evaluator->registers.values + evaluator->model->rhs.results;
    evaluate(evaluator, t);
    if (all_finite(f, system->size))
        return;
    // The held branch's own limit comes first: in if(v != 0, v/abs(v), 0), the other gives 0.
    take_limits(evaluator, evaluator->model->rates, system->size, t, f);
    if (system->switch_count == 0 || all_finite(f, system->size))
        return;
    stand_in_for_held(evaluator, t, f);
    take_limits(evaluator, evaluator->model->rates, system->size, t, f);
}

static void probe(void *context, double t) {
    Evaluator *evaluator = context;
    const System *system = &evaluator->system;
    run(evaluator, &evaluator->model->probes, t);
    if (!all_finite(system->probes, system->probe_count))
        take_limits(evaluator, evaluator->model->probe_nodes, system->probe_count, t,
                    system->probes);
}

static double *read_event(void *context, size_t event, EventPart part, double t) {
    Evaluator *evaluator = context;
    const Program *program = &evaluator->model->events[event].programs[part];
    run(evaluator, program, t);
    return evaluator->registers.values + program->results;
}

static void assign(void *context, size_t event, const double *values) {
    Evaluator *evaluator = context;
    const Model *model = evaluator->model;
    const EventCode *code = &model->events[event];
    bool parameters_changed = false;
    for (size_t i = 0; i < code->parts[EVENT_VALUES].count; i++) {
        const Assignment target = model->targets.items[code->first + i];
        evaluator->registers
            .values[(target.kind == OP_STATE ? model->inputs.states : model->inputs.parameters) +
                    target.index] = values[i];
        parameters_changed |= target.kind == OP_PARAMETER;
    }
    if (parameters_changed)
        run(evaluator, &model->prologue, 0);
}

void evaluator_create(Arena *arena, Evaluator *evaluator, const Model *model) {
    const Registers registers = registers_create(arena, &model->file, 1);
    double *r = registers.values;
    const size_t switch_count = model->holds.count;
    *evaluator = (Evaluator){.model = model,
                             .registers = registers,
                             .limits.cone = cone_create(arena, &model->graph),
                             .held_modes = NEW(arena, double, switch_count),
                             .held_f = NEW(arena, double, switch_count ? model->size : 0)};
    evaluator->system = (System){
        .context = evaluator,
        .registers = &evaluator->registers,
        .size = model->size,
        .may_have_bounds = model->has_nonnegative || model->hazards.restricted.count > 0,
        .y = r + model->inputs.states,
        .parameters = r + model->inputs.parameters,
        .evaluate = switch_count || model->hazards.may_need_limits ? evaluate_and_mend : evaluate,
        .f = r + model->rhs.results,
        .differentiate = differentiate,
        .jacobian = r + model->jacobian.results,
        .pattern = model->pattern,
        .evaluate_switches = evaluate_switches,
        .switches = model->switches,
        .switch_count = switch_count,
        .mode = r + model->inputs.modes,
        .g = r + model->switching.results,
        .condition = r + model->switching.results + switch_count,
        .probe = probe,
        .probes = r + model->probes.results,
        .probe_count = model->probe_count,
        .read_event = read_event,
        .assign = assign,
        .event_count = model->event_count,
    };
}

void evaluator_set_parameters(Evaluator *evaluator, const double *values) {
    const Model *model = evaluator->model;
    memcpy(evaluator->registers.values + model->inputs.parameters, values,
           model->equations->parameters.count * sizeof *values);
    run(evaluator, &model->prologue, 0);
}
