#include "import/sbml/roles.h"

#include "import/sbml/algebraic.h"
#include "import/sbml/dependence.h"
#include "import/sbml/isolate.h"

static Role role_of(SbmlModel *model, Quantity *quantity) {
    if (quantity->definition.tree || quantity->kind == KIND_FUNCTION)
        return ROLE_HELPER;
    if (quantity->constraint.tree)
        return ROLE_UNKNOWN;
    if (quantity->rate.tree)
        return ROLE_STATE;
    // Even one that never changes, so that -i sets every species.
    if (quantity->kind == KIND_SPECIES)
        return quantity->is_concentration && traits_of(model, quantity->compartment) & VARIES
                   ? ROLE_AMOUNT
                   : ROLE_STATE;
    const unsigned traits = traits_of(model, quantity);
    if (traits & NEEDS_STATE)
        return ROLE_STATE;
    return traits & MAY_BE_INFINITE && !quantity->is_set_by_event ? ROLE_HELPER : ROLE_PARAMETER;
}

// Its initial value would be taken from the guess for an unknown, and not from the solution.
static const Quantity *starts_from_unknown(SbmlModel *model) {
    for (size_t i = 0; i < model->quantities.count; i++) {
        Quantity *quantity = model->quantities.items[i];
        if (quantity->definition.tree || quantity->constraint.tree)
            continue;
        if (traits_of(model, quantity) & NEEDS_UNKNOWN ||
            (start_needs_volume(quantity) &&
             traits_of(model, quantity->compartment) & NEEDS_UNKNOWN))
            return quantity;
    }
    return NULL;
}

static void assign_each(SbmlModel *model) {
    for (size_t i = 0; i < model->quantities.count; i++)
        model->quantities.items[i]->traits = 0;
    for (size_t i = 0; i < model->quantities.count; i++)
        model->quantities.items[i]->role = role_of(model, model->quantities.items[i]);
}

void roles_assign(SbmlModel *model) {
    algebraic_choose_unknowns(model);
    assign_each(model);
    if (!starts_from_unknown(model))
        return;
    isolate_unknowns(model);
    assign_each(model);
    const Quantity *stuck = starts_from_unknown(model);
    if (stuck)
        refuse(
            model->arena, stuck->initial.tree ? stuck->initial.place : stuck->place,
            "the initial value of '%.60s' needs an algebraic rule that cannot be solved by moving "
            "terms across, and that is not supported\nwrite the rule as an assignment rule, or "
            "give this value as a number",
            stuck->id);
}
