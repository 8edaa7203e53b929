#include "import/sbml/reactions.h"

#include "import/sbml/formulas.h"
#include "import/sbml/infix.h"

#include <math.h>

static void declare_law(SbmlModel *model, Quantity *reaction, KineticLaw_t *law) {
    // In Level 3 these are the local parameters.
    for (unsigned i = 0; i < KineticLaw_getNumParameters(law); i++) {
        const Parameter_t *element = KineticLaw_getParameter(law, i);
        Quantity *local = quantity_declare(model, KIND_LOCAL_PARAMETER, element, reaction);
        local->has_value = Parameter_isSetValue(element);
        local->value = Parameter_getValue(element);
    }
    reaction->definition =
        is_level_1(model)
            ? infix_parse(model, KineticLaw_getFormula(law), reaction->place, reaction)
            : (Math){KineticLaw_getMath(law), reaction->place, reaction};
    reaction->has_value = !reaction->definition.tree;
    if (reaction->has_value)
        warn(
            model->arena, reaction->place,
            "the kinetic law of '%.60s' has no formula, so its rate is the parameter of that name, "
            "at 0",
            reaction->id);
}

// A stoichiometry that is only a number goes to `number`, and gives NULL.
static Quantity *declare_stoichiometry(SbmlModel *model, const Quantity *reaction,
                                       SpeciesReference_t *element, double *number) {
    const bool is_level_3 = SBase_getLevel((SBase_t *)element) >= 3;
    const StoichiometryMath_t *math = SpeciesReference_getStoichiometryMath(element);
    const bool has_value = !is_level_3 || SpeciesReference_isSetStoichiometry(element);
    const double value =
        SpeciesReference_getStoichiometry(element) / SpeciesReference_getDenominator(element);
    Quantity *stoichiometry;
    if (SpeciesReference_isSetId(element)) {
        stoichiometry = quantity_declare(model, KIND_STOICHIOMETRY, element, NULL);
    } else if (math || !has_value || !isfinite(value)) {
        stoichiometry = quantity_add(
            model,
            (Quantity){KIND_STOICHIOMETRY, .place = place_of(model, element),
                       .name = arena_format(model->arena, "%s_%s_stoichiometry", reaction->id,
                                            SpeciesReference_getSpecies(element))});
    } else {
        *number = value;
        return NULL;
    }
    stoichiometry->has_value = has_value;
    stoichiometry->value = value;
    stoichiometry->is_constant = !is_level_3 || SpeciesReference_getConstant(element);
    if (math)
        stoichiometry->definition =
            (Math){StoichiometryMath_getMath(math), stoichiometry->place, NULL};
    return stoichiometry;
}

// A species on both sides gets one net term: - R + R would leave rounding noise in its rate.
static void declare_participant(SbmlModel *model, Quantity *reaction, SpeciesReference_t *element,
                                bool is_product) {
    const Place place = place_of(model, element);
    Quantity *species =
        quantity_find(model, SpeciesReference_getSpecies(element), &(Math){.place = place});
    if (species->kind != KIND_SPECIES)
        refuse(model->arena, place, "'%.60s' takes part in '%.60s', but is no species", species->id,
               reaction->id);
    double number = 0;
    Quantity *stoichiometry = declare_stoichiometry(model, reaction, element, &number);
    if (species->is_boundary || species->is_constant)
        return;
    const size_t count = species->changes.count;
    if (count == 0 || species->changes.items[count - 1].reaction != reaction)
        PUSH(model->arena, species->changes, (Change){.reaction = reaction});
    Change *change = &species->changes.items[species->changes.count - 1];
    change->net += is_product ? number : -number;
    Quantities *side = is_product ? &change->made : &change->used_up;
    if (stoichiometry)
        PUSH(model->arena, *side, stoichiometry);
}

void reactions_declare(SbmlModel *model) {
    for (unsigned i = 0; i < Model_getNumReactions(model->sbml); i++) {
        Reaction_t *element = Model_getReaction(model->sbml, i);
        Quantity *reaction = quantity_declare(model, KIND_REACTION, element, NULL);
        if (Reaction_isSetKineticLaw(element))
            declare_law(model, reaction, Reaction_getKineticLaw(element));
        for (unsigned j = 0; j < Reaction_getNumReactants(element); j++)
            declare_participant(model, reaction, Reaction_getReactant(element, j), false);
        for (unsigned j = 0; j < Reaction_getNumProducts(element); j++)
            declare_participant(model, reaction, Reaction_getProduct(element, j), true);
    }
}

typedef struct {
    Arena *arena;
    Text text;
    size_t terms;
} Sum;

static void add_term(Sum *sum, bool subtracts, Phrase term) {
    static const char *const signs[2][2] = {{"", "-"}, {" + ", " - "}};
    text_add(sum->arena, &sum->text, signs[sum->terms++ > 0][subtracts]);
    text_add(sum->arena, &sum->text, term.text);
}

static Phrase total(const Sum *sum) {
    if (sum->terms == 0)
        return phrase_number(sum->arena, 0);
    return (Phrase){sum->text.items, sum->terms > 1 ? BINDS_SUM : BINDS_PRODUCT};
}

static void add_change(Sum *rate, const Change *change) {
    Arena *arena = rate->arena;
    // What is only used up is subtracted, and so keeps its stoichiometry positive.
    const bool subtracts = change->made.count == 0 && change->net <= 0;
    Sum net = {.arena = arena};
    for (size_t i = 0; i < change->made.count; i++)
        add_term(&net, false, mention(change->made.items[i]));
    if (change->net != 0)
        add_term(&net, change->net < 0 && !subtracts, phrase_number(arena, fabs(change->net)));
    for (size_t i = 0; i < change->used_up.count; i++)
        add_term(&net, !subtracts, mention(change->used_up.items[i]));
    if (net.terms > 0)
        add_term(rate, subtracts, phrase_times(arena, total(&net), mention(change->reaction)));
}

Phrase reactions_net_rate(SbmlModel *model, const Quantity *species) {
    Sum rate = {.arena = model->arena};
    for (size_t i = 0; i < species->changes.count; i++)
        add_change(&rate, &species->changes.items[i]);
    return total(&rate);
}
