#include "import/sbml/rules.h"

#include "import/sbml/infix.h"

static void attach_rule(SbmlModel *model, const Rule_t *rule) {
    const Place place = place_of(model, rule);
    const Math math = is_level_1(model) ? infix_parse(model, Rule_getFormula(rule), place, NULL)
                                        : (Math){Rule_getMath(rule), place, NULL};
    if (!math.tree)
        return;
    if (Rule_isAlgebraic(rule)) {
        PUSH(model->arena, model->algebraic_rules, math);
        return;
    }
    Quantity *target = quantity_target(model, Rule_getVariable(rule), math.place);
    if (target->definition.tree || target->rate.tree)
        refuse(model->arena, math.place, "'%.60s' has two rules", target->id);
    if (target->changes.count > 0)
        refuse(
            model->arena, math.place,
            "both this rule and the reaction '%.60s' change '%.60s'\nif the rule is to hold, give "
            "the species boundaryCondition=\"true\"",
            target->changes.items[0].reaction->id, target->id);
    *(Rule_isRate(rule) ? &target->rate : &target->definition) = math;
}

static void attach_initial(SbmlModel *model, const InitialAssignment_t *assignment) {
    const Math math = {InitialAssignment_getMath(assignment), place_of(model, assignment), NULL};
    if (!math.tree)
        return;
    Quantity *target = quantity_target(model, InitialAssignment_getSymbol(assignment), math.place);
    if (target->initial.tree)
        refuse(model->arena, math.place, "'%.60s' has two initial assignments", target->id);
    target->initial = math;
}

void rules_attach(SbmlModel *model) {
    for (unsigned i = 0; i < Model_getNumRules(model->sbml); i++)
        attach_rule(model, Model_getRule(model->sbml, i));
    for (unsigned i = 0; i < Model_getNumInitialAssignments(model->sbml); i++)
        attach_initial(model, Model_getInitialAssignment(model->sbml, i));
}
