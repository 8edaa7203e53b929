#include "import/sbml/declare.h"

#include "import/sbml/events.h"
#include "import/sbml/reactions.h"
#include "import/sbml/rules.h"
#include "import/sbml/species.h"

static void declare_function(SbmlModel *model, const FunctionDefinition_t *element) {
    Quantity *function = quantity_declare(model, KIND_FUNCTION, element, NULL);
    function->definition = (Math){FunctionDefinition_getBody(element), function->place, function};
    for (unsigned i = 0; i < FunctionDefinition_getNumArguments(element); i++)
        quantity_declare_argument(
            model, ASTNode_getName(FunctionDefinition_getArgument(element, i)), function);
}

static void declare_parameter(SbmlModel *model, const Parameter_t *element) {
    Quantity *parameter = quantity_declare(model, KIND_PARAMETER, element, NULL);
    parameter->has_value = Parameter_isSetValue(element);
    parameter->value = Parameter_getValue(element);
    parameter->is_constant = !is_level_1(model) && Parameter_getConstant(element);
}

void declare_model(SbmlModel *model) {
    Model_t *sbml = model->sbml;
    for (unsigned i = 0; i < Model_getNumFunctionDefinitions(sbml); i++)
        declare_function(model, Model_getFunctionDefinition(sbml, i));
    compartments_declare(model);
    for (unsigned i = 0; i < Model_getNumParameters(sbml); i++)
        declare_parameter(model, Model_getParameter(sbml, i));
    species_declare(model);
    reactions_declare(model);
    rules_attach(model);
    events_mark_targets(model);
    for (unsigned i = 0; i < Model_getNumConstraints(sbml); i++)
        if (Constraint_getMath(Model_getConstraint(sbml, i)))
            warn(model->arena, place_of(model, Model_getConstraint(sbml, i)),
                 "this constraint is not checked\nit changes no value; an event with stop = true "
                 "would end the run where it fails");
}
