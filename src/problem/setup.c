#include "problem/setup.h"

#include "problem/tables.h"

void setup_create(Arena *arena, Setup *setup, const Compiled *compiled, RowChoice default_rows) {
    const Model *model = compiled->model;
    const size_t parameters = model->equations->parameters.count;
    *setup = (Setup){arena,
                     compiled,
                     .default_rows = default_rows,
                     .formulas = NEW(arena, const Formula *, parameters),
                     .parameters = NEW(arena, double, parameters),
                     .initial = NEW(arena, double, model->size),
                     .atol = NEW(arena, double, model->size),
                     .events = NEW(arena, EventSettings, model->event_count),
                     .event_times = NEW(arena, Numbers, model->event_count)};
    for (size_t i = 0; i < model->size; i++) {
        if (compiled->providers[KEY_ATOL].by_state[i].member != NO_ELEMENT)
            continue;
        if (!setup->automatic_atol)
            setup->automatic_atol = NEW(arena, bool, model->size);
        setup->automatic_atol[i] = true;
    }
    expander_create(arena, &setup->constants, &model->layout, NULL, NULL);
    expander_create_at_start(arena, &setup->at_start, &setup->constants, &setup->start);
}

bool setup_parameters(Setup *setup, const Config *config) {
    const Compiled *compiled = setup->compiled;
    const Equations *equations = compiled->model->equations;
    setup->config = config;
    if (!tables_are_those_of(compiled->model->layout.tables, equations, config))
        return false;
    problem_formulas(compiled->problem, config, setup->formulas);
    expander_reset(&setup->constants, setup->formulas);
    // The shape comes first: the other parameters may depend on arrays.
    for (size_t i = 0; i < equations->parameters.count; i++)
        if (compiled->model->structural[i] &&
            expand_parameter(&setup->constants, i).number != compiled->shaping[i])
            return false;
    for (size_t i = 0; i < equations->parameters.count; i++) {
        const Member *member = problem_parameter(compiled->problem, config, i);
        setup->parameters[i] = expand_parameter(&setup->constants, i).number;
        if (!isfinite(setup->parameters[i]))
            key_check_number(setup->arena, member->setting.value->place, KEY_PARAMETERS,
                             member->name, setup->parameters[i]);
    }
    return true;
}

double setup_number(Setup *setup, KeyId key) {
    const Value *value = config_value(setup->config, key);
    if (!value)
        return keys[key].fallback;
    const double number = value_evaluate(&setup->constants, value);
    key_check_number(setup->arena, value->place, key, NULL, number);
    return number;
}
