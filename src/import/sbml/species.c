#include "import/sbml/species.h"

#include "import/sbml/formulas.h"
#include "import/sbml/reactions.h"

void compartments_declare(SbmlModel *model) {
    for (unsigned i = 0; i < Model_getNumCompartments(model->sbml); i++) {
        const Compartment_t *element = Model_getCompartment(model->sbml, i);
        Quantity *compartment = quantity_declare(model, KIND_COMPARTMENT, element, NULL);
        compartment->has_value = is_level_1(model) || Compartment_isSetSize(element);
        compartment->value = Compartment_getSize(element);
        compartment->is_constant = !is_level_1(model) && Compartment_getConstant(element);
        compartment->is_point =
            Compartment_getSpatialDimensionsAsDouble(element) == 0 && !compartment->has_value;
    }
}

static void declare_one(SbmlModel *model, const Species_t *element) {
    Quantity *species = quantity_declare(model, KIND_SPECIES, element, NULL);
    const Math here = {.place = species->place};
    species->compartment = quantity_find(model, Species_getCompartment(element), &here);
    if (species->compartment->kind != KIND_COMPARTMENT)
        refuse(model->arena, species->place, "'%.60s' lies in '%.60s', which is no compartment",
               species->id, species->compartment->id);
    const bool has_volume = !species->compartment->is_point;
    species->is_concentration = has_volume && !Species_getHasOnlySubstanceUnits(element);
    species->is_constant = Species_getConstant(element);
    species->is_boundary = Species_getBoundaryCondition(element);

    const bool has_amount = Species_isSetInitialAmount(element);
    species->has_value = has_amount || Species_isSetInitialConcentration(element);
    species->value =
        has_amount ? Species_getInitialAmount(element) : Species_getInitialConcentration(element);
    species->value_is_concentration = has_volume && !has_amount;

    if (Species_isSetConversionFactor(element))
        species->conversion_factor =
            quantity_find(model, Species_getConversionFactor(element), &here);
    else if (Model_isSetConversionFactor(model->sbml))
        species->conversion_factor = quantity_find(model, Model_getConversionFactor(model->sbml),
                                                   &(Math){.place = place_of(model, model->sbml)});
}

void species_declare(SbmlModel *model) {
    for (unsigned i = 0; i < Model_getNumSpecies(model->sbml); i++)
        declare_one(model, Model_getSpecies(model->sbml, i));
}

// A kinetic law is an amount per time, whatever the species' id stands for.
void species_write(SbmlModel *model, Draft *equations, Quantity *species) {
    Arena *arena = model->arena;
    Phrase rate = reactions_net_rate(model, species);
    const bool changes = strcmp(rate.text, "0") != 0;
    if (changes && species->conversion_factor)
        rate = phrase_times(arena, mention(species->conversion_factor), rate);
    if (species->role == ROLE_AMOUNT) {
        draft_line(equations, species->place, NULL, "  %s' = %s", species->amount_name, rate.text);
        draft_line(equations, species->place, title_of(species), "  %s = %s/%s", species->name,
                   species->amount_name, mention(species->compartment).text);
        return;
    }
    if (changes && species->is_concentration)
        rate = phrase_over(arena, rate, mention(species->compartment));
    draft_line(equations, species->place, title_of(species), "  %s' = %s", species->name,
               rate.text);
}
