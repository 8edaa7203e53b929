#include "import/sbml/quantity.h"

#include "import/sbml/limits.h"

static void free_tree(void *tree) {
    ASTNode_free(tree);
}

void tree_adopt(Arena *arena, ASTNode_t *tree) {
    arena_defer(arena, free_tree, tree);
}

void math_check_depth(Arena *arena, const Math *math, int depth) {
    if (depth > MAX_FORMULA_DEPTH)
        refuse(arena, math->place, "this formula is past the limit of %d levels",
               MAX_FORMULA_DEPTH);
}

Quantity *quantity_add(SbmlModel *model, Quantity quantity) {
    Quantity *added = arena_copy(model->arena, &quantity, 1, sizeof quantity);
    PUSH(model->arena, model->quantities, added);
    return added;
}

static bool is_id(const char *text) {
    static const char characters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    return *text && !text[strspn(text, characters)] && !(*text >= '0' && *text <= '9');
}

// Ids go into the config as they are, so none may be more than a name.
static Quantity *add_with_id(SbmlModel *model, Quantity quantity, Quantity *owner) {
    Map *ids = owner ? &owner->locals : &model->ids;
    if (!quantity.id || !is_id(quantity.id))
        refuse(
            model->arena, quantity.place,
            "'%.60s' is not a valid id\nan id has letters, digits and _, and starts with no digit",
            quantity.id ? quantity.id : "");
    if (map_has(ids, quantity.id, strlen(quantity.id)))
        refuse(model->arena, quantity.place, "the id '%.60s' is used twice", quantity.id);
    map_add(model->arena, ids, quantity.id, model->quantities.count);
    quantity.owner = owner;
    return quantity_add(model, quantity);
}

Quantity *quantity_declare(SbmlModel *model, QuantityKind kind, const void *element,
                           Quantity *owner) {
    return add_with_id(model,
                       (Quantity){kind, .id = SBase_getIdAttribute(element),
                                  .title = SBase_getName(element),
                                  .place = place_of(model, element)},
                       owner);
}

void quantity_declare_argument(SbmlModel *model, const char *id, Quantity *function) {
    Quantity *argument =
        add_with_id(model, (Quantity){KIND_ARGUMENT, .id = id, .place = function->place}, function);
    PUSH(model->arena, function->arguments, argument);
}

Quantity *quantity_find(const SbmlModel *model, const char *id, const Math *math) {
    id = id ? id : "";
    size_t index = math->scope ? map_find(&math->scope->locals, id, strlen(id)) : NOT_FOUND;
    if (index == NOT_FOUND)
        index = map_find(&model->ids, id, strlen(id));
    if (index == NOT_FOUND)
        refuse(model->arena, math->place,
               "'%.60s' is used here, but nothing in the model has that id", id);
    return model->quantities.items[index];
}

Quantity *quantity_target(const SbmlModel *model, const char *id, Place place) {
    Quantity *target = quantity_find(model, id, &(Math){.place = place});
    if (target->kind > KIND_COMPARTMENT)
        refuse(model->arena, place, "'%.60s' is a reaction or a function, and cannot be set", id);
    return target;
}
