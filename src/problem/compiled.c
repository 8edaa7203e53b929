#include "problem/compiled.h"

ElementList compiled_states(const Compiled *compiled, const char *name, Place place,
                            const char *key) {
    const Model *model = compiled->model;
    const Layout *layout = &model->layout;
    if (strcmp(name, "*") == 0)
        return (ElementList){layout->states.items, layout->states.count, 0};
    const Reference reference = equations_reference(model->equations, name);
    const ElementList elements =
        reference.symbol ? layout_select(model->arena, layout, reference) : (ElementList){0};
    const bool is_empty_array =
        reference.symbol && !reference.is_element && reference.symbol->has_states;
    if (elements.count > 0 ? layout->elements.items[elements.items[0]].state != NO_ELEMENT
                           : is_empty_array)
        return elements;
    const Symbol *symbol = syntax_find(&model->equations->syntax, name, strlen(name));
    const char *hint =
        elements.count > 0 ? "it is a helper, which has a formula and no differential equation"
        : symbol && symbol->kind == SYMBOL_PARAMETER ? "it is a parameter"
        : reference.is_element
            ? "that index lies outside the array"
            : equations_suggest(model->equations, model->arena, name, 1U << SYMBOL_VARIABLE,
                                "the states are the names with a differential equation");
    refuse(model->arena, place, "%s: '%.60s' is not a state\n%s", key, name, hint);
}

// An element's own name comes before its array's, and that before *.
static int precedence(const Compiled *compiled, const char *name) {
    if (strcmp(name, "*") == 0)
        return 0;
    const Reference reference = equations_reference(compiled->model->equations, name);
    return reference.symbol && reference.symbol->rank && !reference.is_element ? 1 : 2;
}

static void provide(Compiled *compiled, KeyId key, const Group *group, uint32_t index) {
    const Member *member = &group->members.items[index];
    const ElementList elements =
        compiled_states(compiled, member->name, member->setting.place, keys[key].name);
    compiled->served[key][index] = elements.count;
    for (uint32_t i = 0; member->setting.value && i < elements.count; i++) {
        Provider *provider =
            &compiled
                 ->providers[key][compiled->model->layout.elements.items[elements.items[i]].state];
        // x' and x_t are two spellings of one key.
        const Member *rival =
            provider->member == NO_ELEMENT ? NULL : &group->members.items[provider->member];
        if (!rival || elements.count > 1 || rival->setting.layer <= member->setting.layer ||
            precedence(compiled, rival->name) < precedence(compiled, member->name))
            *provider = (Provider){index, i};
    }
}

static void find_providers(Compiled *compiled, const Config *config, KeyId key) {
    Arena *arena = compiled->model->arena;
    const Group *group = &config->groups[key];
    const size_t n = compiled->model->size;
    compiled->providers[key] = memset(NEW(arena, Provider, n), 0xFF, n * sizeof(Provider));
    compiled->served[key] = NEW(arena, size_t, group->members.count);
    for (int level = 0; level <= 2; level++)
        for (uint32_t i = 0; i < group->members.count; i++)
            if (precedence(compiled, group->members.items[i].name) == level)
                provide(compiled, key, group, i);
}

static void require_initial_values(const Compiled *compiled) {
    const Model *model = compiled->model;
    for (size_t state = 0; state < model->size; state++) {
        const Element *element = layout_state(&model->layout, state);
        if (compiled->providers[KEY_INITIAL][state].member == NO_ELEMENT)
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
        const ElementList elements =
            compiled_states(compiled, name->text->text, name->place, keys[KEY_NONNEGATIVE].name);
        for (size_t j = 0; j < elements.count; j++)
            compiled->nonnegative[model->layout.elements.items[elements.items[j]].state] = true;
    }
}

// One state of each, so that a faulty one is refused even if no column shows it.
static void probe_exact_solutions(Compiled *compiled, const Config *config) {
    const Model *model = compiled->model;
    for (size_t state = 0; state < model->size; state++) {
        const Provider provider = compiled->providers[KEY_EXACT][state];
        if (provider.member != NO_ELEMENT && provider.position == 0)
            PUSH(model->arena, compiled->probes,
                 (Probe){model->layout.states.items[state], config->groups[KEY_EXACT]
                                                                .members.items[provider.member]
                                                                .setting.value->formula.expr});
    }
}

Compiled *compile(Arena *arena, const Problem *problem, const Config *config,
                  CompileOptions options) {
    const size_t parameter_count = problem->equations->parameters.count;
    const Place place = config->settings[KEY_EQUATIONS].place;
    const Formula **formulas = NEW(arena, const Formula *, parameter_count);
    problem_formulas(problem, config, formulas);
    Compiled *compiled = NEW(arena, Compiled, 1);
    Model *model = model_lay_out(arena, problem->equations, formulas);
    *compiled = (Compiled){problem, model, .shaping = NEW(arena, double, parameter_count)};
    if (model->size == 0)
        refuse(arena, place,
               "there is no differential equation here\nat least one statement must read like x' = "
               "..., over a range that is not empty");

    for (KeyId key = KEY_INITIAL; key < KEYS_WITH_MEMBERS; key++)
        find_providers(compiled, config, key);
    if (config_value(config, KEY_NONNEGATIVE))
        find_nonnegative(compiled, config_value(config, KEY_NONNEGATIVE));
    if (options.errors_only)
        compiled_choose_errors(compiled, place);
    else
        compiled_choose_columns(compiled, config_value(config, KEY_COLUMNS));

    compiled->probes_wanted = compiled->probes.count;
    probe_exact_solutions(compiled, config);
    model_compile(model, &(ModelRequest){place, problem->rules, problem->event_count,
                                         compiled->probes.items, compiled->probes.count,
                                         compiled->probes_wanted, options.jacobian});
    require_initial_values(compiled);
    for (size_t i = 0; i < parameter_count; i++)
        if (model->structural[i])
            compiled->shaping[i] = expand_parameter(&model->constants, i).number;
    return compiled;
}
