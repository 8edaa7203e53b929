#include "import/sbml/values.h"

#include "import/sbml/formulas.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

Phrase starting_value(SbmlModel *model, Quantity *quantity) {
    Arena *arena = model->arena;
    const bool is_assigned = quantity->initial.tree;
    if (!is_assigned && !quantity->has_value)
        return (Phrase){0};
    const Phrase value =
        is_assigned ? formula_of(model, &quantity->initial) : phrase_number(arena, quantity->value);
    if (!start_needs_volume(quantity) || quantity->role == ROLE_AMOUNT)
        return value;
    return (quantity->value_is_concentration ? phrase_times : phrase_over)(
        arena, value, mention(quantity->compartment));
}

static bool is_plain_number(const char *text) {
    char *end;
    return isdigit((unsigned char)text[*text == '-']) && isfinite(strtod(text, &end)) && !*end;
}

static void write_member(Draft *group, const Quantity *quantity, const char *name, Phrase value,
                         const char *title) {
    const char *quote = is_plain_number(value.text) ? "" : "\"";
    draft_line(group, quantity->initial.tree ? quantity->initial.place : quantity->place, title,
               "  %s = %s%s%s;", name, quote, value.text, quote);
}

static void write_unset(SbmlModel *model, Draft *group, const Quantity *quantity,
                        const char *name) {
    PUSH(model->arena, model->unset,
         (Unset){name, quantity->role != ROLE_PARAMETER, quantity->place});
    draft_line(group, quantity->place, NULL, "  # %s = ...; is needed, and the model has no value",
               name);
}

static bool starts_as_amount(const Quantity *quantity) {
    return quantity->role == ROLE_AMOUNT && !quantity->initial.tree && quantity->has_value &&
           !start_needs_volume(quantity);
}

Draft initial_write(SbmlModel *model) {
    Draft group = {.arena = model->arena};
    for (size_t i = 0; i < model->quantities.count; i++) {
        Quantity *quantity = model->quantities.items[i];
        if (quantity->role == ROLE_PARAMETER || quantity->role == ROLE_HELPER)
            continue;
        const char *name = starts_as_amount(quantity) ? quantity->amount_name : quantity->name;
        const Phrase value = starting_value(model, quantity);
        if (value.text)
            write_member(&group, quantity, name, value, NULL);
        else if (quantity->role == ROLE_UNKNOWN)
            draft_line(&group, quantity->place, "a guess", "  %s = 1;", name);
        else
            write_unset(model, &group, quantity, name);
    }
    return group;
}

Draft parameters_write(SbmlModel *model) {
    Draft group = {.arena = model->arena};
    Quantities lacking = {0};
    for (size_t i = 0; i < model->quantities.count; i++) {
        Quantity *quantity = model->quantities.items[i];
        if (quantity->role != ROLE_PARAMETER || quantity->kind == KIND_ARGUMENT)
            continue;
        const Phrase value = starting_value(model, quantity);
        if (value.text)
            write_member(&group, quantity, quantity->name, value, title_of(quantity));
        else
            PUSH(model->arena, lacking, quantity);
    }
    for (size_t i = 0; i < lacking.count; i++)
        if (lacking.items[i]->is_used || lacking.items[i]->is_set_by_event)
            write_unset(model, &group, lacking.items[i], lacking.items[i]->name);
    return group;
}
