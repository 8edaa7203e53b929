#include "import/sbml/algebraic.h"

#include "import/sbml/dependence.h"

#include <stdlib.h>

typedef struct {
    Quantity *quantity;
    LIST(size_t) rules; // that read it
    bool is_named;      // by one of them, and not only reached through other rules
    size_t order;
} Candidate;

typedef LIST(Candidate) Candidates;

typedef struct {
    const Candidate *unknown;
    size_t last_search;
} Match;

static bool is_free(const Quantity *quantity) {
    return quantity->kind <= KIND_COMPARTMENT && !quantity->is_constant &&
           !quantity->definition.tree && !quantity->rate.tree && quantity->changes.count == 0;
}

static Candidates find_candidates(SbmlModel *model) {
    Candidates candidates = {0};
    Map known = {0};
    for (size_t rule = 0; rule < model->algebraic_rules.count; rule++) {
        size_t named;
        const Quantities inputs = inputs_of(model, &model->algebraic_rules.items[rule], &named);
        for (size_t i = 0; i < inputs.count; i++) {
            Quantity *input = inputs.items[i];
            if (!is_free(input))
                continue;
            size_t index = map_find(&known, input->id, strlen(input->id));
            if (index >= candidates.count) {
                map_add(model->arena, &known, input->id, index = candidates.count);
                PUSH(model->arena, candidates, (Candidate){input, .order = index});
            }
            PUSH(model->arena, candidates.items[index].rules, rule);
            candidates.items[index].is_named |= i < named;
        }
    }
    return candidates;
}

// Where the rules leave a choice, they decide what nothing else has a say in. A boundary species
// is given from outside, and so comes after the others. Each weight outranks all the later ones.
static int reluctance(const Candidate *candidate) {
    const Quantity *quantity = candidate->quantity;
    return 64 * quantity->is_set_by_event + 32 * (quantity->initial.tree != NULL) +
           16 * quantity->has_value + 8 * !candidate->is_named + 4 * quantity->is_boundary +
           (int)quantity->kind;
}

static int by_reluctance(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    const int difference = reluctance(a) - reluctance(b);
    return difference ? difference : (a->order > b->order) - (a->order < b->order);
}

// An augmenting path: the candidate takes a rule whose unknown, if it has one, can find another.
static bool take_rule(Match *matches, const Candidate *candidate, size_t search) {
    for (int displaces = 0; displaces <= 1; displaces++) {
        for (size_t i = 0; i < candidate->rules.count; i++) {
            Match *match = &matches[candidate->rules.items[i]];
            if (match->last_search == search || (match->unknown && !displaces))
                continue;
            match->last_search = search;
            if (!match->unknown || take_rule(matches, match->unknown, search)) {
                match->unknown = candidate;
                return true;
            }
        }
    }
    return false;
}

void algebraic_choose_unknowns(SbmlModel *model) {
    const Candidates candidates = find_candidates(model);
    Match *matches = NEW(model->arena, Match, model->algebraic_rules.count);
    if (candidates.count > 0)
        qsort(candidates.items, candidates.count, sizeof(Candidate), by_reluctance);
    for (size_t i = 0; i < candidates.count; i++)
        take_rule(matches, &candidates.items[i], i + 1);
    for (size_t i = 0; i < model->algebraic_rules.count; i++) {
        const Math *rule = &model->algebraic_rules.items[i];
        if (!matches[i].unknown)
            refuse(
                model->arena, rule->place,
                "the model is overdetermined: this algebraic rule has nothing left to "
                "decide\nall that it reads is constant, or is set by a reaction or another rule");
        matches[i].unknown->quantity->constraint = *rule;
    }
}
