#include "import/sbml/equations.h"

#include "import/sbml/formulas.h"
#include "import/sbml/species.h"
#include "import/sbml/values.h"

typedef enum { FUNCTIONS, REACTIONS, SPECIES, RULES, CONSTANTS, PARTS } Part;

static Part part_of(const Quantity *quantity) {
    if (quantity->role == ROLE_PARAMETER)
        return PARTS;
    switch (quantity->kind) {
    case KIND_FUNCTION: return quantity->definition.tree ? FUNCTIONS : PARTS;
    case KIND_REACTION: return REACTIONS;
    case KIND_SPECIES: return SPECIES;
    default:
        return quantity->definition.tree || quantity->rate.tree || quantity->constraint.tree
                   ? RULES
                   : CONSTANTS;
    }
}

static const char *left_side(Arena *arena, const Quantity *quantity) {
    if (quantity->kind != KIND_FUNCTION)
        return quantity->name;
    Text text = {0};
    text_add(arena, &text, arena_format(arena, "%s(", quantity->name));
    for (size_t i = 0; i < quantity->arguments.count; i++) {
        text_add(arena, &text, i > 0 ? ", " : "");
        text_add(arena, &text, quantity->arguments.items[i]->name);
    }
    text_add(arena, &text, ")");
    return text.items;
}

static void write_rule(SbmlModel *model, Draft *equations, const Quantity *quantity,
                       const char *suffix, const Math *math) {
    draft_line(equations, math->place, title_of(quantity), "  %s%s = %s",
               left_side(model->arena, quantity), suffix, formula_of(model, math).text);
}

static void write_equation(SbmlModel *model, Draft *equations, Quantity *quantity) {
    if (quantity->definition.tree)
        write_rule(model, equations, quantity, "", &quantity->definition);
    else if (quantity->rate.tree)
        write_rule(model, equations, quantity, "'", &quantity->rate);
    else if (quantity->constraint.tree)
        write_rule(model, equations, quantity, ": 0", &quantity->constraint);
    else if (quantity->kind == KIND_SPECIES)
        species_write(model, equations, quantity);
    else if (quantity->role == ROLE_STATE)
        draft_line(equations, quantity->place, title_of(quantity), "  %s' = 0", quantity->name);
    else
        draft_line(equations, quantity->place, title_of(quantity), "  %s = %s", quantity->name,
                   starting_value(model, quantity).text);
}

Draft equations_write(SbmlModel *model) {
    static const char *const headings[] = {
        "Functions", "Reactions, in amount per time", "Species", "Rules",
        "Values that a parameter cannot hold: they start from a state, or may not be finite"};
    Draft equations = {.arena = model->arena};
    for (Part part = 0; part < PARTS; part++) {
        equations.heading = headings[part];
        for (size_t i = 0; i < model->quantities.count; i++)
            if (part_of(model->quantities.items[i]) == part)
                write_equation(model, &equations, model->quantities.items[i]);
    }
    return equations;
}

void equations_add_divisions(const SbmlModel *model, Draft *equations) {
    const Place place = place_of(model, model->sbml);
    equations->heading = "SBML's divisions round toward zero";
    if (model->quotient)
        draft_line(equations, place, NULL, "  %s(a, b) = if(a/b < 0, ceil(a/b), floor(a/b))",
                   model->quotient);
    if (model->rem)
        draft_line(equations, place, NULL, "  %s(a, b) = a - b*%s(a, b)", model->rem,
                   model->quotient);
}
