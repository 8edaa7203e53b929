#include "problem/problem.h"

#include "base/spelling.h"
#include "config/prescan.h"
#include "language/declarations.h"
#include "language/parser.h"
#include "problem/alarms.h"
#include "problem/formulas.h"
#include "problem/tables.h"

static void require_text(Arena *arena, const char *label, const Value *value) {
    if (value->kind != VALUE_TEXT)
        refuse_kind(arena, label, value, "a string in quotes");
}

// The values of an array's elements, as one list or as a list of rows.
static void prepare_array(Problem *problem, const char *label, Value *list, const Symbol *array) {
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = 0; j < value_count(&list->items[i]); j++)
            prepare_number(problem->equations, label, value_item(&list->items[i], j), array);
}

static noreturn void refuse_list(Problem *problem, KeyId key, const char *member, const char *label,
                                 const Value *list) {
    Arena *arena = problem->arena;
    // On the command line [1:3] and [1 2 3] are lists of one text, whose own fault says more.
    if (list->count == 1 && list->items[0].kind == VALUE_TEXT)
        parse_formula(&problem->equations->syntax, list->items[0].text);
    const char *other_reading =
        key == KEY_T_END ? "a span is given by t_start and t_end; "
        : key == KEY_PARAMETERS
            ? arena_format(arena, "for an array write %s[1] = ...; %s[2] = ... in the equations; ",
                           member, member)
            : "";
    refuse(arena, list->place, "%s must be one number, not a list\n%sfor a run at each value %s",
           label, other_reading,
           place_locate(list->place).name ? "use the sweep group"
                                          : "leave out the brackets, and use 'befint sweep'");
}

static void prepare_member(Problem *problem, KeyId key, const char *member, Value *value) {
    const bool is_rest = strcmp(member, "*") == 0;
    const char *label = key_label(problem->arena, key, is_rest && key == KEY_ATOL ? NULL : member);
    const Symbol *symbol = key == KEY_PARAMETERS || is_rest
                               ? NULL
                               : equations_reference(problem->equations, member).symbol;
    const bool in_brackets = value->kind == VALUE_LIST && !value->bare && key != KEY_EXACT;
    if (in_brackets && symbol && symbol->rank)
        prepare_array(problem, label, value, symbol);
    else if (in_brackets)
        refuse_list(problem, key, member, label, value);
    else
        prepare_number(problem->equations, label, value, symbol);
    if (key == KEY_EXACT)
        value->formula.expr = value_expression(problem->equations, value);
}

// "t, x" is the two names, as it is on the command line.
static void prepare_names(Arena *arena, const char *label, Value *value) {
    if (value->kind == VALUE_TEXT) {
        const Value trimmed = value_from_text(arena, value->text, 0, value->text->length);
        *value = value_split(arena, &trimmed);
    }
    for (size_t i = 0; i < value_count(value); i++)
        require_text(arena, label, value_item(value, i));
}

// Such a word was meant as one of the key's choices, and not as a formula.
static bool is_unknown_word(const Problem *problem, const Source *text) {
    const size_t length = name_length(text->text);
    const Symbol *symbol = syntax_find(&problem->equations->syntax, text->text, length);
    return length > 0 && !strpbrk(text->text, "([") &&
           (!symbol || symbol->kind == SYMBOL_UNDEFINED);
}

void problem_prepare(Problem *problem, KeyId id, const char *member, Value *value) {
    Arena *arena = problem->arena;
    const Key *key = &keys[id];
    const int choice = key->choices && value->kind == VALUE_TEXT
                           ? choice_find(key->choices, value->text->text)
                           : -1;
    if (choice >= 0) {
        value->formula = (Formula){.number = choice};
        return;
    }
    if (key->choices && value->kind == VALUE_TEXT &&
        (key->type == TYPE_CHOICE || is_unknown_word(problem, value->text)))
        choice_refuse(arena, value->place, key->name, key->choices, value->text->text,
                      id == KEY_METHOD ? "auto chooses by itself; dop853 is for problems that are "
                                         "not stiff, and rodas5p or bdf for those that are"
                                       : "");
    switch (key->type) {
    case TYPE_MEMBERS:
        if (id == KEY_TABLES)
            tables_prepare(problem->equations, problem->config, member, value);
        else
            prepare_member(problem, id, member, value);
        break;
    case TYPE_NUMBER:
        if (value->kind == VALUE_LIST && !value->bare && key_can_vary(id))
            refuse_list(problem, id, NULL, key->name, value);
        prepare_number(problem->equations, key->name, value, NULL);
        break;
    case TYPE_TIMES: prepare_times(problem->equations, key->name, value); break;
    case TYPE_NAMES: prepare_names(arena, key->name, value); break;
    case TYPE_EVENTS:
        problem->events = events_read(problem->equations, value);
        alarms_find(problem->equations, &problem->events);
        break;
    case TYPE_CHOICE: refuse_kind(arena, key->name, value, choice_list(arena, key->choices));
    case TYPE_TEXT:
        require_text(arena, key->name, value);
        if (id == KEY_FILE)
            check_path(arena, value->text->text, value->place);
        break;
    case TYPE_AXES:
        if (value->kind != VALUE_GROUP)
            refuse_kind(arena, key->name, value, "a group of axes");
        break;
    case TYPE_LINES: break; // parsed before all else
    }
}

static void declare_parameters(Problem *problem) {
    const Group *group = &problem->config->groups[KEY_PARAMETERS];
    problem->parameter_members = NEW(problem->arena, size_t, group->members.count);
    for (size_t i = 0; i < group->members.count; i++) {
        const Member *member = &group->members.items[i];
        if (!member->setting.value)
            continue;
        problem->parameter_members[problem->equations->parameters.count] = i;
        equations_add_parameter(problem->equations, member->name, member->setting.place);
    }
}

static void define_equations(Problem *problem) {
    const Value *lines = config_value(problem->config, KEY_EQUATIONS);
    if (!lines || value_count(lines) == 0)
        refuse(problem->arena, lines ? lines->place : config_end(problem->config),
               "there are no equations\nadd equations = \"x' = -x\"; or name a problem, as in "
               "problem = \"lorenz\";");
    const Source **sources = NEW(problem->arena, const Source *, value_count(lines));
    for (size_t i = 0; i < value_count(lines); i++) {
        require_text(problem->arena, keys[KEY_EQUATIONS].name, value_item(lines, i));
        sources[i] = value_item(lines, i)->text;
    }
    equations_define(problem->equations, sources, value_count(lines));
}

static void prepare_group(Problem *problem, KeyId key) {
    const Group *group = &problem->config->groups[key];
    for (size_t i = 0; i < group->members.count; i++) {
        const Member *member = &group->members.items[i];
        if (member->setting.value)
            problem_prepare(problem, key, member->name, member->setting.value);
    }
}

Problem *problem_read(const Config *config) {
    Arena *arena = config->inputs->arena;
    Problem *problem = NEW(arena, Problem, 1);
    *problem = (Problem){arena, config, .equations = equations_create(arena)};
    config_require_unset(config);
    declare_parameters(problem);
    tables_declare(problem->equations, config);
    define_equations(problem);
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        if (key < KEYS_WITH_MEMBERS)
            prepare_group(problem, key);
        else if (config->settings[key].value)
            problem_prepare(problem, key, NULL, config->settings[key].value);
    }
    return problem;
}

static Map column_names(Arena *arena, const Value *columns) {
    Map names = {0};
    for (size_t i = 0; columns && i < value_count(columns); i++)
        map_include(arena, &names, value_item(columns, i)->text->text);
    return names;
}

// A parameter that nothing uses is a slip if a later layer brought it: it was meant to override.
void problem_check_parameters(const Problem *problem) {
    const Equations *equations = problem->equations;
    const Config *config = problem->config;
    const Map columns = column_names(problem->arena, config_value(config, KEY_COLUMNS));
    for (size_t i = 0; i < equations->parameters.count; i++) {
        const Symbol *symbol = equations->parameters.items[i];
        const Member *member = problem_parameter(problem, config, i);
        const bool overrides = member->first_layer > config->settings[KEY_EQUATIONS].layer;
        if (symbol->used || map_has(&columns, symbol->name, strlen(symbol->name)))
            continue;
        if (overrides)
            refuse(problem->arena, symbol->place,
                   "unknown parameter '%s': the model does not use it\n%s", symbol->name,
                   equations_suggest(equations, problem->arena, symbol->name,
                                     1U << SYMBOL_PARAMETER,
                                     key_find(symbol->name, strlen(symbol->name)) < KEY_COUNT
                                         ? "that is a setting, given with -s"
                                         : "'befint check' lists the parameters"));
        // Published models have many, such as those of their measurements.
        if (!symbol->place.source->origins)
            warn(problem->arena, symbol->place, "the parameter '%s' is never used", symbol->name);
    }
    tables_check_use(equations, config);
}

void problem_formulas(const Problem *problem, const Config *config, const Formula **formulas) {
    for (size_t i = 0; i < problem->equations->parameters.count; i++)
        formulas[i] = &problem_parameter(problem, config, i)->setting.value->formula;
}
