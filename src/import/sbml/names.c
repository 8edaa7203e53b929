#include "import/sbml/names.h"

#include <strings.h>

static bool is_among(const char *name, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, words[i]) == 0)
            return true;
    return false;
}

static bool is_reserved(const char *name) {
    static const char *const words[] = {"t", "pi", "and", "or", "not", "for"};
    // libconfig takes these two in any letter case.
    return is_among(name, words, COUNT_OF(words)) || strcasecmp(name, "true") == 0 ||
           strcasecmp(name, "false") == 0;
}

// A model's own function would hide one of these, which the formulas may call.
static bool is_called_by_formulas(const char *name) {
    static const char *const words[] = {"abs",       "acos",  "acosh", "asin", "asinh", "atan",
                                        "atanh",     "cbrt",  "ceil",  "cos",  "cosh",  "exp",
                                        "factorial", "floor", "if",    "log",  "log10", "max",
                                        "min",       "sin",   "sinh",  "sqrt", "tan",   "tanh"};
    return is_among(name, words, COUNT_OF(words));
}

static bool is_usable(const Quantity *quantity) {
    return quantity->id && quantity->id[0] != '_' && !is_reserved(quantity->id) &&
           !(quantity->kind == KIND_FUNCTION && is_called_by_formulas(quantity->id));
}

static const char *free_name(Arena *arena, const Map *taken, const char *wanted) {
    const char *name = wanted[0] == '_' ? arena_format(arena, "x%s", wanted) : wanted;
    while (is_reserved(name) || map_has(taken, name, strlen(name)))
        name = arena_format(arena, "%s_", name);
    return name;
}

const char *name_invent(SbmlModel *model, const char *wanted) {
    const char *name = free_name(model->arena, &model->names, wanted);
    map_include(model->arena, &model->names, name);
    return name;
}

// The ids of local parameters that something else has too.
static Map find_shared_ids(const SbmlModel *model) {
    Map seen = {0}, shared = {0};
    for (size_t i = 0; i < model->quantities.count; i++) {
        const Quantity *local = model->quantities.items[i];
        if (local->kind != KIND_LOCAL_PARAMETER)
            continue;
        const size_t length = strlen(local->id);
        if (map_has(&seen, local->id, length) || map_has(&model->ids, local->id, length))
            map_include(model->arena, &shared, local->id);
        map_include(model->arena, &seen, local->id);
    }
    return shared;
}

static bool is_shared_local(const Quantity *quantity, const Map *shared) {
    return quantity->kind == KIND_LOCAL_PARAMETER &&
           map_has(shared, quantity->id, strlen(quantity->id));
}

static const char *changed_name(SbmlModel *model, const Quantity *quantity, const Map *shared) {
    if (quantity->kind == KIND_ARGUMENT)
        return is_usable(quantity)
                   ? quantity->id
                   : free_name(model->arena, &quantity->owner->locals, quantity->id);
    if (is_shared_local(quantity, shared))
        return name_invent(model,
                           arena_format(model->arena, "%s_%s", quantity->owner->id, quantity->id));
    if (quantity->kind == KIND_FUNCTION && is_called_by_formulas(quantity->id))
        return name_invent(model, arena_format(model->arena, "%s_", quantity->id));
    return name_invent(model, quantity->id);
}

// Ids that can stay have the first claim, then the other ids, and last what the importer adds.
void names_assign(SbmlModel *model) {
    const Map shared = find_shared_ids(model);
    Quantity **const first = model->quantities.items;
    const size_t count = model->quantities.count;
    for (size_t i = 0; i < count; i++)
        if (first[i]->kind != KIND_ARGUMENT && is_usable(first[i]) &&
            !is_shared_local(first[i], &shared))
            first[i]->name = name_invent(model, first[i]->id);
    for (size_t i = 0; i < count; i++)
        if (first[i]->id && !first[i]->name)
            first[i]->name = changed_name(model, first[i], &shared);
    for (size_t i = 0; i < count; i++) {
        if (!first[i]->id)
            first[i]->name = name_invent(model, first[i]->name);
        if (first[i]->role == ROLE_AMOUNT)
            first[i]->amount_name =
                name_invent(model, arena_format(model->arena, "%s_amount", first[i]->name));
    }
}
