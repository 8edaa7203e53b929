#include "study/fit/inputs.h"

#include <strings.h>

static const Symbol *only_match(Symbol *const *symbols, size_t count, const char *name,
                                size_t length, bool any_case) {
    const Symbol *found = NULL;
    size_t matches = 0;
    for (size_t i = 0; i < count; i++) {
        if (strlen(symbols[i]->name) != length)
            continue;
        if (strncmp(symbols[i]->name, name, length) == 0)
            return symbols[i];
        if (any_case && strncasecmp(symbols[i]->name, name, length) == 0) {
            found = symbols[i];
            matches++;
        }
    }
    return matches == 1 ? found : NULL;
}

static const char *scalar_name(const Problem *problem, const char *name) {
    const Reference found = equations_reference(problem->equations, name);
    if (!found.symbol || (found.symbol->rank && !found.is_element))
        return NULL;
    const char *text = found.symbol->name;
    for (int axis = 0; axis < found.symbol->rank; axis++)
        text = arena_format(problem->arena, "%s_%d", text, found.subscript[axis]);
    return text;
}

const char *variable_named(const Problem *problem, const char *name, bool any_case) {
    const Equations *equations = problem->equations;
    const char *found = scalar_name(problem, name);
    // In U[3], U_3 or U', only the part before the subscript or prime is matched in any case.
    for (size_t length = strlen(name); any_case && !found && length > 0; length--) {
        const Symbol *symbol = strchr("_['", name[length])
                                   ? only_match(equations->variables.items,
                                                equations->variables.count, name, length, true)
                                   : NULL;
        if (symbol)
            found = scalar_name(problem,
                                arena_format(problem->arena, "%s%s", symbol->name, name + length));
    }
    return found;
}

static const char *after_group(const char *name, KeyId key) {
    const size_t length = strlen(keys[key].name);
    return strncasecmp(name, keys[key].name, length) == 0 && name[length] == '.' ? name + length + 1
                                                                                 : NULL;
}

bool input_named(const Problem *problem, const char *name, bool any_case, ModelInput *input) {
    if (after_group(name, KEY_INITIAL)) {
        const char *state = variable_named(problem, after_group(name, KEY_INITIAL), any_case);
        if (state)
            *input = (ModelInput){KEY_INITIAL, state, key_label(problem->arena, KEY_INITIAL, state),
                                  NOWHERE};
        return state;
    }
    name = after_group(name, KEY_PARAMETERS) ? after_group(name, KEY_PARAMETERS) : name;
    const Symbol *symbol =
        only_match(problem->equations->parameters.items, problem->equations->parameters.count, name,
                   strlen(name), any_case);
    if (symbol)
        *input = (ModelInput){KEY_PARAMETERS, symbol->name, symbol->name, NOWHERE};
    return symbol;
}

double *input_claim(Arena *arena, Config *config, const ModelInput *input, double number) {
    Value *value = NEW(arena, Value, 1);
    *value = (Value){VALUE_NUMBER, .place = input->place, .formula.number = number};
    Setting *present = config_setting(config, input->key, input->member);
    if (present)
        *present = (Setting){value, LAYER_FIT, input->place};
    else
        config_override(config, &(Override){input->key, input->member, input->place, value},
                        LAYER_FIT);
    return &value->formula.number;
}
