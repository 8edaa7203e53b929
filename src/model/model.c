#include "model/model.h"

#include "model/algebraic.h"
#include "model/arrays.h"
#include "model/event_code.h"
#include "model/rates.h"
#include "model/switch_list.h"

// The solver reads the Jacobian's formulas only where they are few enough to be worth keeping.
enum { MOST_STATES_WITH_ENTRIES = 2000 };
// An array longer than this is taken for a field, whose elements have one scale.
enum { LONGEST_MIXED_ARRAY = 64 };

// For the elements that are laid out so far.
static void create_constants(Model *model, const Formula *const *parameters) {
    expander_create(model->arena, &model->constants, &model->layout, NULL, NULL);
    model->constants.formulas = parameters;
    model->constants.structural = model->structural;
}

Model *model_lay_out(Arena *arena, const Equations *equations, const Formula *const *parameters,
                     const Table *const *tables) {
    Model *model = NEW(arena, Model, 1);
    *model = (Model){arena, equations, .structural = NEW(arena, bool, equations->parameters.count)};
    layout_begin(arena, &model->layout, equations, tables);
    create_constants(model, parameters); // for the ranges, which may use the scalars
    layout_complete(arena, &model->layout, &model->constants);
    create_constants(model, parameters);
    model->size = model->layout.states.count;
    model->algebraic = algebraic_find(arena, &model->layout);
    return model;
}

// Returns them all, wanted or not.
static NodeId *expand_probes(Model *model, Expander *x, const ModelRequest *request) {
    NodeId *nodes = NEW(model->arena, NodeId, request->probe_count);
    for (size_t i = 0; i < request->probe_count; i++) {
        const Probe *probe = &request->probes[i];
        Term value = probe->formula
                         ? expand_for_element(x, probe->formula,
                                              &model->layout.elements.items[probe->element])
                         : expand_element(x, probe->element);
        if (probe->formula && term_flags(&model->graph, value) & ON_STATE)
            refuse(model->arena, probe->formula->place,
                   "an exact solution can depend on t and the parameters, but not on a state");
        nodes[i] = graph_node(&model->graph, value);
    }
    return nodes;
}

// Builds the graph of all that the equations and the request say. Returns the probes.
static const NodeId *expand_all(Model *model, const ModelRequest *request) {
    Expander x;
    graph_create(model->arena, &model->graph);
    model->graph.tables = model->layout.tables;
    expander_create(model->arena, &x, &model->layout, &model->graph, &model->constants);
    rates_expand(model, &x);
    event_code_expand(model, &x, request);
    const NodeId *probes = expand_probes(model, &x, request);
    event_code_refuse_structural(model, request);
    arena_release(x.values);
    arena_release(x.rates);
    return probes;
}

static void write_programs(Model *model, const ModelRequest *request,
                           const Results rates[RATE_PROGRAMS], Results switching) {
    const Results probes = {.nodes = model->probe_nodes, .count = model->probe_count},
                  denominators = {.nodes = model->hazards.denominators.items,
                                  .count =
                                      request->guarded ? model->hazards.denominators.count : 0},
                  as_written = {.nodes = model->rates, .count = model->size};
    const Results outside_events[] = {rates[RATE_VALUES],
                                      rates[RATE_JACOBIAN],
                                      rates[RATE_TIME_SLOPE],
                                      as_written,
                                      switching,
                                      probes};
    event_code_spare_prologue(model, outside_events, COUNT_OF(outside_events));

    register_file_create(model->arena, &model->file);
    Compiler *compiler =
        compiler_create(&model->file, &model->graph, model->equations->parameters.count,
                        model->size, model->holds.count);
    compiler_programs(compiler, rates, RATE_PROGRAMS,
                      (Program *[]){&model->rhs, &model->jacobian, &model->time_slope});
    compiler_program(compiler, switching, &model->switching);
    compiler_program(compiler, denominators, &model->denominators);
    compiler_program(compiler, probes, &model->probes);
    event_code_compile(model, compiler);
    model->prologue = compiler_finish(compiler, &model->inputs);
}

void model_compile(Model *model, const ModelRequest *request) {
    model->probe_nodes = expand_all(model, request);
    model->probe_count = request->probes_wanted;
    model->has_nonnegative = request->has_nonnegative;
    model->hazards = hazards_find(&model->graph, model->rates, model->size, model->probe_nodes,
                                  model->probe_count);
    const Results switching = switch_list_make(model, request);
    Results rates[RATE_PROGRAMS] = {0};
    rates_derive(model, request, rates);
    graph_seal(&model->graph, model->holds.items, model->holds.count);
    write_programs(model, request, rates, switching);
    if (model->size <= MOST_STATES_WITH_ENTRIES)
        model->entries = rates[RATE_JACOBIAN].nodes;
    else
        arena_release((void *)rates[RATE_JACOBIAN].nodes);
}

static const uint32_t *find_same_units(const Model *model) {
    if (model->size <= LONGEST_MIXED_ARRAY)
        return NULL;
    const size_t variables = model->equations->variables.count;
    uint32_t *same = NEW(model->arena, uint32_t, model->size),
             *count = NEW(model->arena, uint32_t, variables),
             *first = NEW(model->arena, uint32_t, variables);
    for (uint32_t state = 0; state < model->size; state++) {
        const size_t variable = same[state] =
            (uint32_t)layout_state(&model->layout, state)->symbol->index;
        if (count[variable]++ == 0)
            first[variable] = state;
    }
    for (uint32_t state = 0; state < model->size; state++)
        same[state] = count[same[state]] > LONGEST_MIXED_ARRAY ? first[same[state]] : state;
    return same;
}

SystemCode model_code(Model *model) {
    return (SystemCode){.file = &model->file,
                        .size = model->size,
                        .time = model->inputs.time,
                        .y = model->inputs.states,
                        .rhs = &model->rhs,
                        .jacobian = &model->jacobian,
                        .time_slope = model->has_time_slope ? &model->time_slope : NULL,
                        .denominators = &model->denominators,
                        .switching_length = model->switching.length,
                        .pattern = model->pattern,
                        .has_nonnegative = model->has_nonnegative,
                        .formulas = {&model->graph, model->rates, model->entries, model->holds,
                                     model->targets.items, model->targets.count,
                                     model->equations->parameters.count, model->hazards,
                                     find_same_units(model)}};
}
