#include "model/model.h"

#include "code/derivative.h"
#include "code/simplify.h"
#include "model/algebraic.h"
#include "model/arrays.h"
#include "model/chains.h"
#include "model/event_constants.h"
#include "model/ranges.h"

enum { FEEDS_DERIVATIVE = 1, FEEDS_EVENT = 2, FEEDS_PROBE = 4 };
// A larger model spends its time on memory and on the linear solver, and its set-up counts.
enum { MOST_NODES_SIMPLIFIED = 200000, MOST_STATES_WITH_ENTRIES = 2000 };
// An array longer than this is taken for a field, whose elements have one scale.
enum { LONGEST_MIXED_ARRAY = 64 };
enum { MOST_EVENTS_IN_PROLOGUE = 32 };

Model *model_lay_out(Arena *arena, const Equations *equations, const Formula *const *parameters,
                     const Table *const *tables) {
    Model *model = NEW(arena, Model, 1);
    *model = (Model){arena, equations, .structural = NEW(arena, bool, equations->parameters.count)};
    layout_begin(arena, &model->layout, equations, tables);
    // Once for the scalars, which the ranges may use, and again for all the elements.
    for (int pass = 0; pass < 2; pass++) {
        expander_create(arena, &model->constants, &model->layout, NULL, NULL);
        model->constants.formulas = parameters;
        model->constants.structural = model->structural;
        if (pass == 0)
            layout_complete(arena, &model->layout, &model->constants);
    }
    model->size = model->layout.states.count;
    model->algebraic = algebraic_find(arena, &model->layout);
    return model;
}

static void expand_statement(Model *model, Expander *x, const Statement *statement, uint32_t first,
                             uint32_t end) {
    Progress start = {0, 0};
    for (uint32_t id = first; id < end; id++) {
        const uint32_t state = model->layout.elements.items[id].state;
        model->graph.origin = statement->value->id;
        if (state != NO_ELEMENT)
            model->rates[state] = graph_node(&model->graph, expand_rate(x, id));
        else
            expand_helper(x, id);
        if (id == first) // which alone pays for what the elements share
            start = expander_progress(x);
        else
            expander_project(x, start, (double)(id - first) / (end - first - 1),
                             statement->value->place);
    }
}

// Helpers come first, even those that nothing uses: they must be sound too.
static void expand_statements(Model *model, Expander *x) {
    const Statements *statements = &model->equations->statements;
    for (int states = 0; states <= 1; states++)
        for (size_t i = 0; i < statements->count; i++)
            if ((statement_states(statements->items[i]) > 0) == states)
                expand_statement(model, x, statements->items[i], model->layout.spans[i].first,
                                 model->layout.spans[i].end);
}

typedef struct {
    Model *model;
    Expander *x;
    const Statement *statement;
    EventCode *code;
    uint32_t *set_by, event; // by state and then by parameter: the last event to set it, from 1
} Assigning;

static void assign(void *context, const Binding *indices, const int index[MAX_RANK]) {
    (void)index;
    const Assigning *a = context;
    Model *model = a->model;
    const Expr *name = a->statement->target;
    Assignment target = {.kind = OP_PARAMETER, .index = (uint32_t)name->symbol->index};
    int primes = 0;
    if (name->symbol->kind == SYMBOL_VARIABLE)
        target = (Assignment){
            .kind = OP_STATE,
            .index =
                model->layout.elements.items[expand_reference(a->x, name, indices, &primes)].state};
    if (name->symbol->kind < SYMBOL_PARAMETER || target.index == NO_ELEMENT || primes > 0)
        refuse(model->arena, name->place,
               "an event can set only states and parameters, and %.*s is neither\nto switch a "
               "helper or a rate, write it in terms of a parameter and set that",
               name->length, expr_text(name));
    uint32_t *set_by = &a->set_by[target.index + (target.kind == OP_PARAMETER ? model->size : 0)];
    if (*set_by == a->event)
        refuse(model->arena, name->place,
               "this event sets '%s' twice\nall right sides are read first, so only one can take "
               "effect",
               name->symbol->name);
    *set_by = a->event;
    model->graph.origin = a->statement->value->id;
    target.value = graph_node(&model->graph, expand(a->x, a->statement->value, indices));
    PUSH(model->arena, model->targets, target);
    PUSH(model->arena, a->code->parts[EVENT_VALUES], target.value);
}

static void expand_event_part(Model *model, Expander *x, const Expr *formula, NodeList *part) {
    if (!formula)
        return;
    model->graph.origin = formula->id;
    const NodeId node = graph_node(&model->graph, expand(x, formula, NULL));
    PUSH(model->arena, *part, node);
}

static void compile_event(Compiler *compiler, EventCode *code) {
    for (EventPart part = 0; part < EVENT_PARTS; part++) {
        const Results results = {code->parts[part].items, code->parts[part].count,
                                 .may_be_changed = true};
        if (results.count > 0)
            compiler_programs(compiler, &results, 1, (Program *[]){&code->programs[part]});
    }
}

static NodeId *expand_events(Model *model, Expander *x, const ModelRequest *request) {
    NodeId *conditions = NEW(model->arena, NodeId, request->event_count);
    uint32_t *set_by =
        NEW(model->arena, uint32_t, model->size + model->equations->parameters.count);
    model->event_count = request->event_count;
    model->events = NEW(model->arena, EventCode, request->event_count);
    for (uint32_t i = 0; i < request->event_count; i++) {
        const EventRule *rule = &request->events[i];
        model->events[i].first = model->targets.count;
        expand_event_part(model, x, rule->delay, &model->events[i].parts[EVENT_DELAY]);
        expand_event_part(model, x, rule->priority, &model->events[i].parts[EVENT_PRIORITY]);
        Term condition = rule->condition ? expand(x, rule->condition, NULL) : number(0);
        if (term_flags(&model->graph, condition) & SMOOTHLY)
            refuse(model->arena, rule->condition->place,
                   "'when' needs a condition, not a quantity\ncompare it with something, as in "
                   "\"%.*s < 0\"; == fires on a crossing either way",
                   rule->condition->length, expr_text(rule->condition));
        if (rule->condition)
            conditions[model->condition_count++] =
                graph_node(&model->graph, expand_truth(x, condition));
        for (size_t j = 0; j < rule->assignments.count; j++) {
            const Statement *statement = rule->assignments.items[j];
            expand_each(x, &statement->ranges, assign,
                        &(Assigning){model, x, statement, &model->events[i], set_by, i + 1});
        }
    }
    return conditions;
}

static void refuse_setting_structure(const Model *model, const ModelRequest *request) {
    for (size_t i = 0; i < request->event_count; i++) {
        for (size_t j = 0; j < request->events[i].assignments.count; j++) {
            const Expr *name = request->events[i].assignments.items[j]->target;
            if (name->symbol->kind == SYMBOL_PARAMETER && model->structural[name->symbol->index])
                refuse(model->arena, name->place,
                       "an event cannot set '%s': a table, an index or a range depends on it",
                       name->symbol->name);
        }
    }
}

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

static void gather_probes(Model *model, const ModelRequest *request, const NodeId *probes) {
    NodeList summarised = {0}, all = {0};
    for (size_t i = 0; i < request->probes_wanted; i++) {
        PUSH(model->arena, all, probes[i]);
        if (request->probes[i].is_summarised)
            PUSH(model->arena, summarised, probes[i]);
    }
    model->breaks = breaks_find(&model->graph, summarised.items, summarised.count);
    for (size_t i = 0; i < model->breaks.count; i++)
        PUSH(model->arena, all, model->breaks.items[i].g);
    model->probe_nodes = all.items;
    model->probe_count = all.count;
}

// Returns the results of the switching program.
static NodeId *find_switches(Model *model, const NodeId *conditions, const NodeList *probes) {
    const Graph *graph = &model->graph;
    NodeId *results = NEW(model->arena, NodeId, graph->holds.count + model->condition_count);
    model->switches = NEW(model->arena, Switch, graph->holds.count);
    uint8_t *feeds = NEW(model->arena, uint8_t, graph->nodes.count);
    if (graph->holds.count > 0) {
        graph_mark(graph, model->rates, model->size, feeds, FEEDS_DERIVATIVE);
        graph_mark(graph, conditions, model->condition_count, feeds, FEEDS_EVENT);
        // With no states, nothing else would bring the steps to the rows of a table.
        if (model->size == 0)
            graph_mark(graph, probes->items, probes->count, feeds, FEEDS_PROBE);
    }
    for (size_t i = 0; i < graph->holds.count; i++) {
        const NodeId id = graph->holds.items[i];
        const Node *hold = graph_at(graph, id), *step = graph_at(graph, hold->operand[0]);
        if (!feeds[id] || (feeds[id] == FEEDS_PROBE && step->op != OP_PIECE))
            continue;
        results[model->holds.count] = step->operand[0];
        model->switches[model->holds.count] =
            (Switch){.kind = (SwitchKind)(step->op - OP_NEGATIVE),
                     .depends_on_state = hold->flags & ON_STATE,
                     .feeds_derivative = feeds[id] & FEEDS_DERIVATIVE,
                     .feeds_event = feeds[id] & FEEDS_EVENT,
                     .is_kink = !(hold->flags & JUMPS),
                     .table = node_table(graph, step)};
        PUSH(model->arena, model->holds, id);
    }
    arena_release(feeds);
    memcpy(results + model->holds.count, conditions, model->condition_count * sizeof *conditions);
    return results;
}

static bool depends_on_time(const Model *model) {
    bool depends = false;
    for (size_t i = 0; i < model->size; i++)
        depends |= graph_at(&model->graph, model->rates[i])->flags & ON_TIME;
    return depends;
}

// The rates, and then the derivatives of them that were asked for.
static void derive(Model *model, const ModelRequest *request, Results results[3]) {
    Graph *graph = &model->graph;
    const size_t n = model->size;
    const NodeId *rates = graph->nodes.count <= MOST_NODES_SIMPLIFIED
                              ? simplify(graph, model->rates, n)
                              : model->rates;
    results[0] = (Results){.nodes = rates, .count = n};
    if (request->jacobian || model->algebraic) {
        results[1].nodes = differentiate(graph, rates, n, &model->pattern, request->place);
        results[1].count = pattern_entries(&model->pattern);
        results[1].rows = model->pattern.row_start;
    }
    const NodeId *slopes = request->time_slope && depends_on_time(model)
                               ? differentiate_in_time(graph, rates, n)
                               : NULL;
    for (size_t i = 0; slopes && i < n; i++)
        model->has_time_slope |= !is_number(graph_term(graph, slopes[i]), 0);
    if (model->has_time_slope)
        results[2] = (Results){.nodes = slopes, .count = n};
    // The solver zeroes what belongs to a state that it holds at zero.
    for (size_t i = 0; i < 3; i++)
        results[i].may_be_changed = request->holds_states;
}

// Each unknown gets a constraint that holds it, so that the Newton matrix has a diagonal. Returns
// whether any had to change places.
static bool pair_constraints(Model *model) {
    const uint32_t *matched =
        algebraic_match(model->arena, &model->layout, model->algebraic, &model->pattern);
    NodeId *rates = NEW(model->arena, NodeId, model->size);
    bool any_moved = false;
    for (size_t i = 0; i < model->size; i++) {
        rates[matched[i]] = model->rates[i];
        any_moved |= matched[i] != i;
    }
    model->rates = rates;
    return any_moved;
}

void model_compile(Model *model, const ModelRequest *request) {
    Arena *arena = model->arena;
    Expander x;
    graph_create(arena, &model->graph);
    model->graph.tables = model->layout.tables;
    expander_create(arena, &x, &model->layout, &model->graph, &model->constants);
    model->rates = NEW(arena, NodeId, model->size);
    expand_statements(model, &x);
    const NodeId *conditions = expand_events(model, &x, request),
                 *probes = expand_probes(model, &x, request);
    refuse_setting_structure(model, request);
    arena_release(x.values);
    arena_release(x.rates);

    model->conditions = conditions;
    const NodeId *switching =
        find_switches(model, conditions, &(NodeList){(NodeId *)probes, request->probes_wanted, 0});
    gather_probes(model, request, probes);
    model->hazards =
        hazards_find(&model->graph, model->rates, model->size, probes, request->probes_wanted);
    Results rates[3] = {0};
    derive(model, request, rates);
    if (model->algebraic && pair_constraints(model))
        derive(model, request, rates);
    model->pattern.algebraic = model->algebraic;
    graph_seal(&model->graph, model->holds.items, model->holds.count);
    if (model->event_count > MOST_EVENTS_IN_PROLOGUE) {
        const Results others[] = {
            rates[0],
            rates[1],
            rates[2],
            {.nodes = model->rates, .count = model->size},
            {.nodes = switching, .count = model->holds.count + model->condition_count},
            {.nodes = model->probe_nodes, .count = model->probe_count}};
        event_constants_release(&model->graph, others, COUNT_OF(others));
    }

    register_file_create(arena, &model->file);
    Compiler *compiler =
        compiler_create(&model->file, &model->graph, model->equations->parameters.count,
                        model->size, model->holds.count);
    compiler_programs(compiler, rates, COUNT_OF(rates),
                      (Program *[]){&model->rhs, &model->jacobian, &model->time_slope});
    compiler_program(compiler, switching, model->holds.count + model->condition_count,
                     &model->switching);
    compiler_program(compiler, model->hazards.denominators.items,
                     request->guarded ? model->hazards.denominators.count : 0,
                     &model->denominators);
    compiler_program(compiler, model->probe_nodes, model->probe_count, &model->probes);
    for (size_t i = 0; i < model->event_count; i++)
        compile_event(compiler, &model->events[i]);
    model->prologue = compiler_finish(compiler, &model->inputs);
    if (model->size <= MOST_STATES_WITH_ENTRIES)
        model->entries = rates[1].nodes;
    else
        arena_release((void *)rates[1].nodes);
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
                        .formulas = {&model->graph, model->rates, model->entries,
                                     model->holds.items, model->targets.items, model->targets.count,
                                     model->equations->parameters.count, model->hazards,
                                     find_same_units(model)}};
}
