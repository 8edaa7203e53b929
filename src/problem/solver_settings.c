#include "problem/solver_settings.h"

#include "io/number.h"
#include "solver/schemes/filter.h"

// Below 2^53, so that a double counts the steps exactly.
#define MAX_FIXED_STEPS 1e15

static int choice_of(const Config *config, KeyId key) {
    return config_value(config, key) ? (int)config_value(config, key)->formula.number : 0;
}

static int layer_of(const Config *config, KeyId key) {
    return config_value(config, key) ? config->settings[key].layer : -1;
}

// The latest layer that sets a tolerance decides.
static ControlId infer_control(Arena *arena, const Config *config) {
    KeyId adaptive = layer_of(config, KEY_ATOL) > layer_of(config, KEY_RTOL) ? KEY_ATOL : KEY_RTOL;
    if (layer_of(config, KEY_ACCURACY) > layer_of(config, adaptive))
        adaptive = KEY_ACCURACY;
    const int tol_layer = layer_of(config, KEY_TOL), adaptive_layer = layer_of(config, adaptive);
    if (tol_layer >= 0 && tol_layer == adaptive_layer)
        refuse(arena, config->settings[KEY_TOL].place,
               "tol asks for halving and doubling, but %s for smooth control\nkeep one of them, or "
               "choose with control = \"smooth\" or \"halve-double\"",
               keys[adaptive].name);
    if (tol_layer != adaptive_layer)
        return tol_layer > adaptive_layer ? CONTROL_HALVE_DOUBLE : CONTROL_ADAPTIVE;
    return config_value(config, KEY_STEP) ? CONTROL_FIXED : CONTROL_ADAPTIVE;
}

MethodChoice choose_method(Arena *arena, const Config *config) {
    const Method *named =
        config_value(config, KEY_METHOD) ? &methods[choice_of(config, KEY_METHOD)] : NULL;
    const Control *demanded = named ? named->control : NULL;
    const Value *given = config_value(config, KEY_CONTROL);
    const Control *control = given      ? controls[choice_of(config, KEY_CONTROL)]
                             : demanded ? demanded
                                        : controls[infer_control(arena, config)];
    if (given && demanded && control != demanded)
        refuse(
            arena, given->place,
            "%s always has %s control, not %s\nleave control out, or choose be, be-filter or bdf2",
            method_name(named), control_names[demanded->id], control_names[control->id]);
    const Method *method =
        named ? named : &methods[control->has_tolerances ? METHOD_AUTO : METHOD_BE_FILTER];

    const KeyId needed = control->varies_step ? KEY_TOL : KEY_STEP;
    if (!control->has_tolerances && !config_value(config, needed))
        refuse(arena, config->settings[given ? KEY_CONTROL : KEY_METHOD].place,
               "%s with %s control needs '%s'\nset it, as in %s = 0.01;", method_name(method),
               control_names[control->id], keys[needed].name, keys[needed].name);
    return (MethodChoice){method, control};
}

CompileOptions options_for_method(const Config *config, MethodChoice choice) {
    const Verify verify = (Verify)choice_of(config, KEY_VERIFY);
    const bool is_adaptive = choice.control->has_tolerances;
    return (CompileOptions){.needs = {1U << choice.method->id,
                                      choice_of(config, KEY_LINEAR_SOLVER) == LINEAR_UNROLLED,
                                      .guards = is_adaptive},
                            .interpreted = choice_of(config, KEY_CODE) == CODE_INTERPRETED,
                            .may_check = is_adaptive && verify == VERIFY_AUTO,
                            .must_check = verify == VERIFY_ALWAYS ||
                                          (is_adaptive && config_value(config, KEY_ACCURACY))};
}

static void setup_span(Setup *setup) {
    Settings *settings = &setup->settings;
    const Config *config = setup->config;
    if (!config_value(config, KEY_T_END))
        refuse(setup->arena, config_end(config),
               "t_end is missing\nsay how far to integrate, as in t_end = 10; or -s t_end=10");
    settings->t_start = setup_number(setup, KEY_T_START);
    settings->t_end = setup_number(setup, KEY_T_END);
    const double span = settings_span(settings);
    if (isinf(span))
        refuse(setup->arena, config_value(config, KEY_T_END)->place,
               "the span from t_start to t_end overflows a double");
    if (!settings->control->varies_step && span / settings->step > MAX_FIXED_STEPS)
        refuse(setup->arena, config_value(config, KEY_STEP)->place,
               "this step would take %.3g steps to reach t_end, past the limit of %g",
               span / settings->step, MAX_FIXED_STEPS);
    if (settings->control->varies_step && settings->min_step > settings->max_step)
        refuse(setup->arena, config_value(config, KEY_MIN_STEP)->place,
               "min_step is larger than max_step");
}

static Filter read_filter(Setup *setup) {
    const Method *method = setup->settings.method;
    const Value *nu = config_value(setup->config, KEY_NU);
    Filter filter = {NU_GIVEN, method->default_nu, (int)setup_number(setup, KEY_FILTER_PASSES)};
    if (nu && !value_is_choice(nu))
        filter.nu = setup_number(setup, KEY_NU);
    else if (method->default_nu == 0)
        filter.rule = (NuRule)choice_of(setup->config, KEY_NU);
    else if (nu && choice_of(setup->config, KEY_NU) == NU_A_STABLE)
        refuse(setup->arena, nu->place, "no nu makes %s A-stable\ngive a number, such as %g",
               method_name(method), method->default_nu);

    const double combined =
        nu && method->filters && filter.passes > 1 ? 2 * filter_weight(&filter, 1) : 0;
    if (nu && combined < keys[KEY_NU].low)
        refuse(setup->arena, nu->place,
               "%d passes of this nu equal one of %s, which is not zero-stable\nuse fewer passes, "
               "or a nu nearer 0",
               filter.passes, NUMBER_TEXT(combined));
    return filter;
}

const LinearPlan *setup_linear_plan(Setup *setup, const Method *method) {
    if (!method->solves)
        return NULL;
    const SolverCode *code = setup->compiled->solver_code;
    const bool is_named = setup->linear_wanted != LINEAR_AUTO;
    const LinearKind kind =
        is_named || !method_counts_work(method) ? setup->linear_wanted : code->choice.linear_solver;
    if (!setup->plans[kind]) {
        LinearPlan *plan =
            linear_plan(setup->arena,
                        setup->config->settings[is_named ? KEY_LINEAR_SOLVER : KEY_EQUATIONS].place,
                        &code->system.pattern, kind == LINEAR_UNROLLED ? LINEAR_AUTO : kind);
        plan->unrolled = kind == LINEAR_UNROLLED ? code->unrolled : NULL;
        setup->plans[kind] = plan;
    }
    return setup->plans[kind];
}

static void require_implicit_method(const Setup *setup) {
    const Method *method = setup->settings.method;
    if (!method->solves || method == &methods[METHOD_LEAPFROG])
        refuse(setup->arena, setup->config->settings[KEY_METHOD].place,
               "%s is explicit, and cannot solve algebraic equations\nuse auto, rodas5p, bdf, be, "
               "be-filter or bdf2",
               method_name(method));
}

void setup_solver(Setup *setup) {
    const Config *config = setup->config;
    Settings *settings = &setup->settings;
    const MethodChoice choice = choose_method(setup->arena, config);
    settings->method = choice.method;
    settings->control = choice.control;
    if (setup->compiled->model->algebraic)
        require_implicit_method(setup);
    if (settings->method == &methods[METHOD_AUTO] &&
        compiled_has_column(setup->compiled, COLUMN_CURVATURE))
        settings->method = &methods[METHOD_BDF]; // the others have none
    settings->step = setup_number(setup, KEY_STEP);
    settings->tol = setup_number(setup, KEY_TOL);
    settings->rtol = setup_number(setup, KEY_RTOL);
    settings->min_step = setup_number(setup, KEY_MIN_STEP);
    settings->max_step = setup_number(setup, KEY_MAX_STEP);
    settings->max_steps = !settings->control->varies_step && !config_value(config, KEY_MAX_STEPS)
                              ? INFINITY
                              : setup_number(setup, KEY_MAX_STEPS);
    setup_span(setup);
    settings->filter = read_filter(setup);
    settings->linearly_implicit = choice_of(config, KEY_NEWTON) == NEWTON_LINEAR &&
                                  !method_needs_tolerances(settings->method);
    setup->linear_wanted = (LinearKind)choice_of(config, KEY_LINEAR_SOLVER);
    settings->linear = setup_linear_plan(setup, settings->method);
    settings->code = setup->compiled->solver_code;
    setup->interpreted = choice_of(config, KEY_CODE) == CODE_INTERPRETED;
    setup->verify = (Verify)choice_of(config, KEY_VERIFY);
    setup->accuracy = settings->control->has_tolerances ? setup_number(setup, KEY_ACCURACY) : 0;
    settings->strict = false;
    settings->atol = setup->atol;
    settings->automatic_atol = setup->automatic_atol;
    settings->nonnegative = setup->compiled->nonnegative;
    settings->events = setup->events;
}

bool setting_applies(const Settings *settings, KeyId key) {
    const Method *method = settings->method;
    switch (key) {
    case KEY_TOL: return settings->control->id == CONTROL_HALVE_DOUBLE;
    case KEY_ACCURACY:
    case KEY_RTOL:
    case KEY_ATOL: return settings->control->has_tolerances;
    case KEY_MIN_STEP:
    case KEY_MAX_STEP: return settings->control->varies_step;
    case KEY_NU: return method->filters || method->default_nu != 0;
    case KEY_FILTER_PASSES: return method->filters;
    case KEY_NEWTON: return !method_needs_tolerances(method);
    case KEY_LINEAR_SOLVER: return method->solves;
    default: return true;
    }
}

void setup_warn(const Setup *setup) {
    Arena *arena = setup->arena;
    const Settings *settings = &setup->settings;
    const Setting *given = setup->config->settings;
    for (KeyId key = 0; key < KEY_COUNT; key++)
        if (given[key].value && !setting_applies(settings, key))
            warn(arena, given[key].place, "%s is ignored by %s with %s control", keys[key].name,
                 method_name(settings->method), control_names[settings->control->id]);

    const bool adaptive = settings->control->varies_step;
    if (adaptive && layer_of(setup->config, KEY_STEP) == LAYER_COMMAND_LINE)
        warn(arena, given[KEY_STEP].place,
             "this run is adaptive, so step sets only its first step\n%s",
             method_is_two_step(settings->method)
                 ? "for a fixed step add -s control=fixed"
                 : "max_step limits them all; be, be-filter and bdf2 can take a fixed step");
    if (settings->method->filters && adaptive && settings->filter.rule == NU_GIVEN)
        warn(arena, given[KEY_NU].place,
             "a numeric nu gives first order where the step changes\nunder adaptive control use nu "
             "= \"auto\" or \"a-stable\"");
    if (settings->method->filters && settings->filter.rule != NU_GIVEN &&
        settings->filter.passes > 1)
        warn(arena, given[KEY_FILTER_PASSES].place,
             "the automatic nu is for one pass; with several the result is first order");
    if (setup->rows.choice == ROWS_EVENTS && setup->compiled->model->event_count == 0)
        warn(arena, given[KEY_ROWS].place,
             "rows = \"events\" writes no rows, because there are no events");
    if (direction_of(settings) * (setup->rows.from - settings->t_end) > 0)
        warn(arena, given[KEY_FROM].place,
             "output.from lies beyond t_end, so there will be no rows");
}
