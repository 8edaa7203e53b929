#include "problem/states.h"

#include "language/unknown_names.h"

// For a name that means nothing in the model.
static const char *unknown_state_hint(const Model *model, const char *name) {
    Arena *arena = model->arena;
    const Symbol *state = derivative_spelt(model->equations, arena, name);
    if (state && state->derivative)
        return arena_format(arena, "the derivative of %s is named %s", state->name,
                            state->derivative->name);
    if (state && state->has_states)
        return arena_format(arena,
                            "the derivative of %s follows from the equations; it would be a state "
                            "only under an equation of higher order",
                            state->name);
    // x(0) stands for x.
    const char *stem = arena_text(arena, name, strcspn(name, "("));
    if (name[strlen(stem)] && equations_reference(model->equations, stem).symbol)
        return arena_format(arena, "write %s alone, or %s[1] for an element of an array", stem,
                            stem);
    return equations_suggest(
        model->equations, arena, name, 1U << SYMBOL_VARIABLE,
        "the states are the names with a differential equation, such as x' = -x");
}

ElementList states_named(const Model *model, const char *name, Place place, const char *key) {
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
    const char *hint = elements.count > 0
                           ? "it is a helper, which has a formula and no differential equation"
                       : symbol && symbol->kind == SYMBOL_PARAMETER ? "it is a parameter"
                       : reference.is_element ? "that index lies outside the array"
                                              : unknown_state_hint(model, name);
    refuse(model->arena, place, "%s: '%.60s' is not a state\n%s", key, name, hint);
}

// An element's own name comes before its array's, and that before *.
static int precedence(const Model *model, const char *name) {
    if (strcmp(name, "*") == 0)
        return 0;
    const Reference reference = equations_reference(model->equations, name);
    return reference.symbol && reference.symbol->rank && !reference.is_element ? 1 : 2;
}

// The numerator of a helper that is a plain state over something, or NULL.
static const Expr *numerator_of(const Model *model, const char *name) {
    const Reference reference = equations_reference(model->equations, name);
    if (!reference.symbol || reference.symbol->rank || reference.symbol->has_states)
        return NULL;
    const uint32_t helper = layout_select(model->arena, &model->layout, reference).items[0];
    const Expr *value = model->layout.elements.items[helper].statement->value,
               *first = value->operands;
    const bool is_quotient = value->kind == EXPR_FACTORS && value->operand_count == 2 &&
                             first->next->joint == TOKEN_DIVIDE;
    return is_quotient && first->kind == EXPR_NAME && first->symbol->has_states &&
                   !first->symbol->rank && !first->primes
               ? first
               : NULL;
}

// Rows fill an array in order whatever their length, so a transposed list would pass unnoticed.
static void check_rows(const Model *model, const Member *member, ElementList elements) {
    const Value *list = member->setting.value;
    if (!list || list->kind != VALUE_LIST || list->count < 2)
        return;
    const size_t width = value_count(&list->items[0]);
    const Element *all = model->layout.elements.items;
    for (size_t i = 1; list->count * width == elements.count && i < elements.count; i++) {
        const Element *before = &all[elements.items[i - 1]], *element = &all[elements.items[i]];
        if (element->symbol->rank == 2 && i % width != 0 &&
            element->subscript[0] != before->subscript[0]) {
            warn(model->arena, list->place,
                 "these rows of %zu values are not the rows of '%s', and fill it in order\ngive "
                 "one row for each value of its first index",
                 width, member->name);
            return;
        }
    }
}

static void provide(Providers *providers, const Model *model, KeyId key, const Group *group,
                    uint32_t index) {
    const Member *member = &group->members.items[index];
    const Expr *numerator = key == KEY_INITIAL ? numerator_of(model, member->name) : NULL;
    const ElementList elements =
        states_named(model, numerator ? numerator->symbol->name : member->name,
                     member->setting.place, keys[key].name);
    check_rows(model, member, elements);
    providers->served[index] = elements.count;
    for (uint32_t i = 0; member->setting.value && i < elements.count; i++) {
        Provider *provider =
            &providers->by_state[model->layout.elements.items[elements.items[i]].state];
        // x' and x_t are two spellings of one key.
        const Member *rival =
            provider->member == NO_ELEMENT ? NULL : &group->members.items[provider->member];
        if (!rival || elements.count > 1 || rival->setting.layer <= member->setting.layer ||
            precedence(model, rival->name) < precedence(model, member->name))
            *provider = (Provider){index, i, numerator ? numerator->next : NULL};
    }
}

void find_providers(Providers *providers, const Model *model, const Config *config, KeyId key) {
    const Group *group = &config->groups[key];
    const size_t n = model->size;
    // All ones is NO_ELEMENT.
    *providers = (Providers){memset(NEW(model->arena, Provider, n), 0xFF, n * sizeof(Provider)),
                             NEW(model->arena, size_t, group->members.count)};
    for (int level = 0; level <= 2; level++)
        for (uint32_t i = 0; i < group->members.count; i++)
            if (precedence(model, group->members.items[i].name) == level)
                provide(providers, model, key, group, i);
}
