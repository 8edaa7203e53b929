#include "study/fit/fit.h"

#include "io/number.h"
#include "model/expand.h"
#include "problem/resolve.h"
#include "problem/solver_settings.h"
#include "problem/tables.h"

static size_t parameter_index(const Problem *problem, const ModelInput *input) {
    return syntax_find(&problem->equations->syntax, input->member, strlen(input->member))->index;
}

static Setup *set_up(Fit *fit, const Problem *problem, const Config *config, bool to_run) {
    Arena *arena = problem->arena;
    CompileOptions options = fit->options =
        options_for_method(config, choose_method(arena, config));
    options.interpreted |= !to_run;
    Setup *setup = NEW(arena, Setup, 1);
    setup_create(arena, setup, compile(arena, problem, config, options), ROWS_LAST);
    setup_parameters(setup, config);
    setup_resolve(setup);
    return setup;
}

// The data says which rows and columns are wanted, and for how long.
static Config *config_for_data(const Fit *fit) {
    const Data *data = fit->data;
    Config *config = config_copy(fit->arena, fit->given);
    for (KeyId key = KEY_ROWS; key <= KEY_FROM; key++)
        config->settings[key].value = NULL;
    Value *columns = config->settings[KEY_COLUMNS].value = NEW(fit->arena, Value, 1);
    *columns = (Value){VALUE_LIST, .items = data->observed.items, .count = data->observed.count};
    const Experiment *first = data->experiments.items;
    const Observation *last = &data->observations.items[first->count - 1];
    if (!config_value(config, KEY_T_END))
        input_claim(fit->arena, config, &(ModelInput){KEY_T_END, .place = last->place}, last->t);
    for (size_t i = 0; i < data->conditions.count; i++)
        input_claim(fit->arena, config, &data->conditions.items[i], first->conditions[i]);
    return config;
}

static double initial_value(Setup *setup, const ModelInput *input) {
    const Model *model = setup->compiled->model;
    const ElementList named = layout_select(setup->arena, &model->layout,
                                            equations_reference(model->equations, input->member));
    if (named.count == 0)
        return 0; // compiling refuses an index outside its array
    const Element *element = &model->layout.elements.items[named.items[0]];
    // A concentration may stand for the amount that is the state. Compiling refuses other helpers.
    if (element->state == NO_ELEMENT)
        return expand_for_element(&setup->at_start, element->statement->value, element).number;
    if (element->statement->is_algebraic)
        refuse(setup->arena, input->place,
               "'%s' is fixed by an algebraic equation, so its initial value cannot be free",
               input->member);
    return setup->initial[element->state];
}

// One member of `initial` may set many states, such as a whole array. So a state whose initial
// value is free gets a member of its own, before the model is compiled.
static void start_initial_values(Fit *fit, const Problem *problem, Config *config) {
    Setup *setup = NULL;
    for (FreeValue *value = fit->free.items; value < fit->free.items + fit->free.count; value++) {
        if (value->input.key != KEY_INITIAL)
            continue;
        setup = setup ? setup : set_up(fit, problem, config, false);
        value->start = initial_value(setup, &value->input);
        input_claim(fit->arena, config, &value->input, value->start);
    }
}

static bool is_structural(const Fit *fit, const ModelInput *input) {
    return input->key == KEY_PARAMETERS &&
           fit->compiled->model->structural[parameter_index(fit->compiled->problem, input)];
}

static bool is_in_table(const Fit *fit, const ModelInput *input) {
    const Problem *problem = fit->compiled->problem;
    const Formula **formulas =
        NEW(fit->arena, const Formula *, problem->equations->parameters.count);
    problem_formulas(problem, fit->config, formulas);
    return tables_evaluate(fit->arena, tables_of(fit->arena, problem->equations, fit->config),
                           problem->equations, fit->config,
                           formulas)[parameter_index(problem, input)];
}

static void check_inputs(Fit *fit) {
    const Data *data = fit->data;
    for (size_t i = 0; i < fit->free.count; i++) {
        const ModelInput *input = &fit->free.items[i].input;
        fit->recompiles |= is_structural(fit, input);
        if (is_structural(fit, input) && !is_in_table(fit, input))
            refuse(fit->arena, input->place, "'%s' shapes an array, so it cannot be free",
                   input->label);
        for (size_t j = 0; j < data->conditions.count; j++)
            if (strcmp(data->conditions.items[j].label, input->label) == 0)
                refuse(fit->arena, data->conditions.items[j].place,
                       "'%s' is free, but this column gives its values", input->label);
    }
    for (size_t i = 0; i < data->conditions.count; i++)
        for (size_t j = 1; j < data->experiments.count; j++)
            fit->recompiles |=
                is_structural(fit, &data->conditions.items[i]) &&
                data->experiments.items[j].conditions[i] != data->experiments.items->conditions[i];
}

static void check_time(const Fit *fit, const Settings *settings, const Observation *observation) {
    const double t = observation->t;
    if (fit->direction > 0 && t < settings->t_start)
        refuse(fit->arena, observation->place,
               "the time %s comes before t_start, which is %s\nset t_start to the time of the "
               "initial values, or give an earlier t_end to go backward",
               NUMBER_TEXT(t), NUMBER_TEXT(settings->t_start));
    if (fit->direction < 0 && t > settings->t_start)
        refuse(fit->arena, observation->place,
               "the time %s comes after t_start, which is %s, but the run goes backward\nto go "
               "forward, give a later t_end or none",
               NUMBER_TEXT(t), NUMBER_TEXT(settings->t_start));
    // The fit ignores t_end. One in the file serves other commands, but one typed here may have
    // been meant to limit the data, so it gets a warning.
    const Setting *t_end = &fit->given->settings[KEY_T_END];
    if (t_end->value && t_end->layer == LAYER_COMMAND_LINE &&
        fit->direction * (t - settings->t_end) > 0)
        warn(fit->arena, t_end->place,
             "the data goes on past t_end, and all of it is fitted\nto fit a part, leave the other "
             "rows out of the data");
}

// Each experiment's own values go through the checks of a run.
static void check_experiments(Fit *fit, Setup *setup) {
    const Data *data = fit->data;
    Config *config = config_copy(fit->arena, fit->config);
    for (size_t e = 0; e < data->experiments.count; e++) {
        const Experiment *experiment = &data->experiments.items[e];
        for (size_t i = 0; i < data->conditions.count; i++)
            input_claim(fit->arena, config, &data->conditions.items[i], experiment->conditions[i]);
        if (e > 0 && setup_parameters(setup, config))
            setup_resolve(setup);
        else if (e > 0)
            setup = set_up(fit, fit->compiled->problem, config, false);
        for (size_t i = 0; i < experiment->count; i++)
            check_time(fit, &setup->settings, &data->observations.items[experiment->first + i]);
    }
}

Fit *fit_prepare(const Config *config, const Source *data, const char *const *lists, size_t count,
                 bool use_lanes) {
    Arena *arena = config->inputs->arena;
    const Problem *problem = problem_read(config);
    problem_check_parameters(problem);
    Fit *fit = NEW(arena, Fit, 1);
    *fit = (Fit){.arena = arena, .given = config};
    for (size_t i = 0; i < count; i++)
        free_values_read(&fit->free, problem, lists[i]);
    fit->data = data_read(problem, data);
    if (fit->data->observations.count < fit->free.count)
        refuse(arena, fit->data->observed.items->place,
               "there are fewer observations (%zu) than free values (%zu)",
               fit->data->observations.count, fit->free.count);

    Config *own = config_for_data(fit);
    start_initial_values(fit, problem, own);
    Setup *setup = set_up(fit, problem, own, true);
    setup_warn(setup);
    fit->config = own;
    fit->compiled = setup->compiled;
    fit->t_start = setup->settings.t_start;
    fit->direction = config_value(config, KEY_T_END) ? direction_of(&setup->settings) : 1;
    check_inputs(fit);
    for (FreeValue *value = fit->free.items; value < fit->free.items + fit->free.count; value++)
        free_value_start(arena, value,
                         value->input.key == KEY_PARAMETERS
                             ? setup->parameters[parameter_index(problem, &value->input)]
                             : value->start);
    check_experiments(fit, setup);
    if (use_lanes && !fit->recompiles && setup->settings.control->has_tolerances &&
        !setup->interpreted && setup->settings.method->takes_long_steps &&
        fit->compiled->model->size > 0)
        fit->lanes = adaptive_lanes_create(fit->compiled->solver_code, isa_best());
    return fit;
}
