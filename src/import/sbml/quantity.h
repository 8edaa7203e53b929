// A flat SBML model as the importer sees it: all that has an id, and what decides its value.
#ifndef IMPORT_SBML_QUANTITY_H
#define IMPORT_SBML_QUANTITY_H

#include "base/map.h"
#include "import/import.h"
#include "import/sbml/digest.h"

#include <sbml/SBMLTypes.h>

typedef struct Quantity Quantity;
typedef LIST(Quantity *) Quantities;

typedef struct {
    const ASTNode_t *tree; // NULL if it is absent
    Place place;           // of the element that holds it
    const Quantity *scope; // the reaction or function whose own names come first, or NULL
} Math;

// In the order in which an algebraic rule would rather decide them.
typedef enum {
    KIND_SPECIES,
    KIND_PARAMETER,
    KIND_STOICHIOMETRY,
    KIND_COMPARTMENT,
    KIND_REACTION,
    KIND_FUNCTION,
    KIND_LOCAL_PARAMETER,
    KIND_ARGUMENT,
} QuantityKind;

// What it becomes in the config.
typedef enum {
    ROLE_PARAMETER,
    ROLE_HELPER, // or function
    ROLE_STATE,
    ROLE_AMOUNT,  // a concentration in a volume that varies: a helper, with its amount as the state
    ROLE_UNKNOWN, // of an algebraic equation
} Role;

// A reaction's part in the rate of a species.
typedef struct {
    Quantity *reaction;
    double net;               // the stoichiometries that are plain numbers, added up
    Quantities used_up, made; // the others
} Change;

struct Quantity {
    QuantityKind kind;
    Role role;
    const char *id, *title;         // either may be NULL
    const char *name, *amount_name; // without an id, `name` starts out as a proposal
    Place place;
    const Quantity *owner; // of a local parameter or an argument
    Map locals;            // of a reaction or function: indices into the model's quantities
    Quantities arguments;  // of a function

    double value;
    Math definition; // an assignment rule, a kinetic law or a function's body
    Math rate, initial, constraint;
    bool has_value, is_constant, is_set_by_event;
    bool is_point; // a compartment with no dimensions and no size
    bool is_used;  // the config has its name in a formula

    // Of a species.
    bool is_concentration, value_is_concentration, is_boundary;
    Quantity *compartment, *conversion_factor;
    LIST(Change) changes;

    // For dependence.c.
    size_t visit; // the last search that has met it
    unsigned traits;
};

typedef struct {
    Arena *arena;
    const Digest *digest;
    Model_t *sbml;
    Quantities quantities;
    Map ids; // indices into those
    LIST(Math) algebraic_rules;
    size_t visits;

    Map names;                  // that the config has, or may not have
    const char *quotient, *rem; // the functions for these, once a formula wants them
    UnsetList unset;
} SbmlModel;

static inline Place place_of(const SbmlModel *model, const void *element) {
    return digest_place(model->digest, SBase_getLine(element));
}

// Whether its value at the start is given as a concentration and wanted as an amount, or the
// reverse.
static inline bool start_needs_volume(const Quantity *quantity) {
    if (quantity->initial.tree)
        return quantity->role == ROLE_AMOUNT;
    return quantity->has_value && quantity->value != 0 &&
           quantity->value_is_concentration !=
               (quantity->is_concentration && quantity->role != ROLE_AMOUNT);
}

// NULL if it would only repeat the id.
static inline const char *title_of(const Quantity *quantity) {
    return quantity->title && strcmp(quantity->title, quantity->name) != 0 ? quantity->title : NULL;
}

// It has no attribute that says what is constant.
static inline bool is_level_1(const SbmlModel *model) {
    return SBase_getLevel((const SBase_t *)model->sbml) == 1;
}

// The arena frees the tree.
void tree_adopt(Arena *arena, ASTNode_t *tree);
// Refuses a formula whose walk has come too deep for the stack.
void math_check_depth(Arena *arena, const Math *math, int depth);

Quantity *quantity_add(SbmlModel *model, Quantity quantity);
// Takes its id, title and place from an SBML element. It is local to `owner`, unless that is NULL.
Quantity *quantity_declare(SbmlModel *model, QuantityKind kind, const void *element,
                           Quantity *owner);
// The same for a function's argument.
void quantity_declare_argument(SbmlModel *model, const char *id, Quantity *function);
// What `id` means in `math`. It must mean something.
Quantity *quantity_find(const SbmlModel *model, const char *id, const Math *math);
// The same for what a rule or an assignment sets.
Quantity *quantity_target(const SbmlModel *model, const char *id, Place place);

#endif
