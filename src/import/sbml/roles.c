#include "import/sbml/roles.h"

#include "import/sbml/algebraic.h"
#include "import/sbml/dependence.h"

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

void roles_assign(SbmlModel *model) {
    algebraic_choose_unknowns(model);
    for (size_t i = 0; i < model->quantities.count; i++)
        model->quantities.items[i]->role = role_of(model, model->quantities.items[i]);
}
