#include "problem/compiled.h"

#include "code/machine_code.h"
#include "problem/tables.h"

// Each trades the time that set-up spends on a Jacobian, or on the code of a check, against the
// errors that these would catch.
enum { MOST_STATES_ALWAYS_DIFFERENTIATED = 200, MOST_STATES_CHEAP_TO_CHECK = 1000 };

static void require_initial_values(const Compiled *compiled) {
    const Model *model = compiled->model;
    for (size_t state = 0; state < model->size; state++) {
        const Element *element = layout_state(&model->layout, state);
        if (compiled->providers[KEY_INITIAL].by_state[state].member == NO_ELEMENT)
            refuse(model->arena, element->statement->target->place,
                   "the state '%s' has no initial value\nadd it: initial = { %s = 0; }; there, * = "
                   "0; stands for all states not named",
                   element_name(model->arena, element), element->symbol->name);
    }
}

static void find_nonnegative(Compiled *compiled, const Value *names) {
    const Model *model = compiled->model;
    compiled->nonnegative = NEW(model->arena, bool, model->size);
    for (size_t i = 0; i < value_count(names); i++) {
        const Value *name = value_item(names, i);
        const ElementList elements = states_named(compiled->model, name->text->text, name->place,
                                                  keys[KEY_NONNEGATIVE].name);
        for (size_t j = 0; j < elements.count; j++) {
            const Element *element = &model->layout.elements.items[elements.items[j]];
            if (element->statement->is_algebraic)
                refuse(model->arena, name->place,
                       "'%s' is fixed by an algebraic equation, and cannot be held at zero\nleave "
                       "it out of 'nonnegative'",
                       element_name(model->arena, element));
            compiled->nonnegative[element->state] = true;
        }
    }
}

static void choose_columns(Compiled *compiled, const Config *config, bool errors_only) {
    ColumnBuilder builder = {compiled->model, &compiled->problem->config->groups[KEY_EXACT],
                             .exact_providers = compiled->providers[KEY_EXACT].by_state};
    if (errors_only)
        columns_add_errors(&builder, config->settings[KEY_EQUATIONS].place);
    else
        columns_add_named(&builder, config_value(config, KEY_COLUMNS));
    compiled->columns = builder.columns;
    compiled->probes = builder.probes;
    compiled->probes_wanted = builder.probes.count;
    compiled->subjects = builder.subjects;
    for (size_t i = 0; i < builder.probes.count; i++)
        compiled->summarises_probes |= builder.probes.items[i].is_summarised;
    compiled->describes_steps = builder.describes_steps;
    compiled->solver_columns = builder.describes_steps || builder.subjects.count > 0;
}

// One state of each, so that a faulty one is refused even if no column shows it.
static void probe_exact_solutions(Compiled *compiled, const Config *config) {
    const Model *model = compiled->model;
    for (size_t state = 0; state < model->size; state++) {
        const Provider provider = compiled->providers[KEY_EXACT].by_state[state];
        if (provider.member != NO_ELEMENT && provider.position == 0)
            PUSH(model->arena, compiled->probes,
                 (Probe){model->layout.states.items[state],
                         config->groups[KEY_EXACT]
                             .members.items[provider.member]
                             .setting.value->formula.expr,
                         false});
    }
}

bool compiled_has_column(const Compiled *compiled, ColumnKind kind) {
    // Each run of a sweep asks, and there may be very many columns.
    if (kind >= COLUMN_STEP && !compiled->describes_steps)
        return false;
    for (size_t i = 0; i < compiled->columns.count; i++)
        if (compiled->columns.items[i].kind == kind)
            return true;
    return false;
}

// The guards read a small model's Jacobian under any method. Someone who chose an explicit method
// for a larger one may have done so because its Jacobian is too full.
static bool takes_jacobian(const Model *model, SolverNeeds needs) {
    return solver_needs_jacobian(needs) ||
           (needs.guards && model->size <= MOST_STATES_ALWAYS_DIFFERENTIATED);
}

static void prepare_for_check(Compiled *compiled, CompileOptions *options) {
    if (!options->must_check && !compiled_has_column(compiled, COLUMN_RUN_ERROR) &&
        !(options->may_check && compiled->model->size <= MOST_STATES_CHEAP_TO_CHECK))
        return;
    options->needs.guards = options->needs.strict_guards = true;
    const MethodId method =
        takes_jacobian(compiled->model, options->needs) ? METHOD_AUTO : METHOD_DOP853;
    options->needs.methods |= 1U << method;
    compiled->check_method = &methods[method];
}

static void write_code(Compiled *compiled, const Config *config, CompileOptions options) {
    Model *model = compiled->model;
    SolverCode *code = solver_code_create(model_code(model), options.needs,
                                          config->settings[KEY_LINEAR_SOLVER].place);
    compiled->solver_code = code;
    if (options.interpreted)
        return;
    Program *const own[] = {&model->rhs,       &model->jacobian, &model->time_slope,
                            &model->switching, &model->probes,   &model->denominators};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (own[i]->length > 0 || own[i] == &model->rhs)
            PUSH(model->arena, code->programs, own[i]);
    machine_code_attach(&model->file, code->programs);
}

Compiled *compile(Arena *arena, const Problem *problem, const Config *config,
                  CompileOptions options) {
    const size_t parameter_count = problem->equations->parameters.count;
    const Place place = config->settings[KEY_EQUATIONS].place;
    const Formula **formulas = NEW(arena, const Formula *, parameter_count);
    problem_formulas(problem, config, formulas);
    Compiled *compiled = NEW(arena, Compiled, 1);
    const Table **tables = tables_of(arena, problem->equations, config);
    const bool *in_tables = tables_evaluate(arena, tables, problem->equations, config, formulas);
    Model *model = model_lay_out(arena, problem->equations, formulas, tables);
    for (size_t i = 0; i < parameter_count; i++)
        model->structural[i] |= in_tables[i];
    *compiled = (Compiled){problem, model, .shaping = NEW(arena, double, parameter_count)};

    for (KeyId key = KEY_INITIAL; key < KEYS_WITH_MEMBERS; key++)
        find_providers(&compiled->providers[key], model, config, key);
    if (config_value(config, KEY_NONNEGATIVE))
        find_nonnegative(compiled, config_value(config, KEY_NONNEGATIVE));
    choose_columns(compiled, config, options.errors_only);
    probe_exact_solutions(compiled, config);
    prepare_for_check(compiled, &options);
    if (model->size == 0)
        options.needs = (SolverNeeds){0};
    model_compile(model,
                  &(ModelRequest){place, problem->events.rules, problem->events.count,
                                  compiled->probes.items, compiled->probes.count,
                                  compiled->probes_wanted, takes_jacobian(model, options.needs),
                                  solver_needs_time_slope(options.needs), compiled->nonnegative,
                                  options.needs.guards});
    require_initial_values(compiled);
    write_code(compiled, config, options);
    for (size_t i = 0; i < parameter_count; i++)
        if (model->structural[i])
            compiled->shaping[i] = expand_parameter(&model->constants, i).number;
    return compiled;
}
