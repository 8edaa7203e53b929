#include "import/sbml/dependence.h"

#include "import/sbml/limits.h"

#include <math.h>

enum { TRAITS_BEGUN = 16, ALL_TRAITS = TRAITS_BEGUN - 1 };

typedef struct {
    SbmlModel *model;
    const Math *math;
    Quantities *found; // those not yet met in this visit
    unsigned traits;   // that do not come from a quantity
} Walk;

static bool divides_by_zero(const ASTNode_t *node) {
    const ASTNode_t *divisor = ASTNode_getChild(node, 1);
    return ASTNode_getType(node) == AST_DIVIDE && divisor && ASTNode_isNumber(divisor) &&
           ASTNode_getValue(divisor) == 0;
}

static void meet(Walk *w, Quantity *quantity) {
    if (quantity->visit != w->model->visits)
        PUSH(w->model->arena, *w->found, quantity);
    quantity->visit = w->model->visits;
}

static void walk(Walk *w, const ASTNode_t *node, int depth) {
    math_check_depth(w->model->arena, w->math, depth);
    const ASTNodeType_t type = ASTNode_getType(node);
    if (type == AST_NAME)
        meet(w, quantity_find(w->model, ASTNode_getName(node), w->math));
    else if (type == AST_FUNCTION)
        meet(w, quantity_find(w->model, ASTNode_getName(node), &(Math){.place = w->math->place}));
    else if (type == AST_NAME_TIME || type == AST_FUNCTION_RATE_OF)
        w->traits |= VARIES | NEEDS_STATE;
    else if ((ASTNode_isReal(node) && !isfinite(ASTNode_getReal(node))) || divides_by_zero(node))
        w->traits |= MAY_BE_INFINITE;
    for (unsigned i = 0; i < ASTNode_getNumChildren(node); i++)
        walk(w, ASTNode_getChild(node, i), depth + 1);
}

static unsigned add_named(SbmlModel *model, const Math *math, Quantities *found) {
    Walk w = {model, math, found, 0};
    if (math->tree)
        walk(&w, math->tree, 0);
    return w.traits;
}

Quantities inputs_of(SbmlModel *model, const Math *math, size_t *named) {
    Quantities found = {0};
    model->visits++;
    add_named(model, math, &found);
    *named = found.count;
    for (size_t i = 0; i < found.count; i++) {
        const Quantity *input = found.items[i];
        add_named(model, &input->definition, &found);
        if (input->is_concentration && !input->definition.tree)
            meet(&(Walk){model, .found = &found}, input->compartment);
    }
    return found;
}

static unsigned find_traits(SbmlModel *model, Quantity *quantity, int depth);

static unsigned traits_of_math(SbmlModel *model, const Math *math, int depth) {
    Quantities named = {0};
    model->visits++;
    unsigned traits = add_named(model, math, &named);
    for (size_t i = 0; i < named.count; i++)
        traits |= find_traits(model, named.items[i], depth + 1);
    return traits;
}

static unsigned traits_at_start(SbmlModel *model, const Quantity *quantity, int depth) {
    if (quantity->initial.tree)
        return traits_of_math(model, &quantity->initial, depth) & ~(unsigned)VARIES;
    return quantity->has_value && !isfinite(quantity->value) ? MAY_BE_INFINITE : 0;
}

// A circle is cut short here, and refused when the config is compiled.
static unsigned find_traits(SbmlModel *model, Quantity *quantity, int depth) {
    if (quantity->traits & TRAITS_BEGUN)
        return quantity->traits & ALL_TRAITS;
    if (depth > MAX_CHAIN)
        refuse(model->arena, quantity->place,
               "values are defined through each other past the limit of %d levels", MAX_CHAIN);
    quantity->traits = TRAITS_BEGUN;
    unsigned traits = VARIES | NEEDS_STATE | NEEDS_UNKNOWN;
    if (quantity->definition.tree) {
        traits = traits_of_math(model, &quantity->definition, depth);
    } else if (!quantity->constraint.tree) {
        traits = traits_at_start(model, quantity, depth);
        if (quantity->kind == KIND_SPECIES || quantity->rate.tree)
            traits |= VARIES | NEEDS_STATE;
        if (quantity->is_set_by_event)
            traits |= VARIES;
    }
    quantity->traits |= traits;
    return traits;
}

unsigned traits_of(SbmlModel *model, Quantity *quantity) {
    return find_traits(model, quantity, 0);
}
