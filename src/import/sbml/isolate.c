#include "import/sbml/isolate.h"

#include "import/sbml/dependence.h"

static bool has_name(const ASTNode_t *node, const char *id) {
    if (ASTNode_getType(node) == AST_NAME)
        return strcmp(ASTNode_getName(node), id) == 0;
    for (unsigned i = 0; i < ASTNode_getNumChildren(node); i++)
        if (has_name(ASTNode_getChild(node, i), id))
            return true;
    return false;
}

// Takes over both operands. A `left` of NULL stands for zero.
static ASTNode_t *combine(ASTNodeType_t type, ASTNode_t *left, ASTNode_t *right) {
    if (!left && type == AST_PLUS)
        return right;
    ASTNode_t *node = ASTNode_createWithType(type);
    if (left || type != AST_MINUS)
        ASTNode_addChild(node, left ? left : ASTNode_createWithType(AST_INTEGER));
    ASTNode_addChild(node, right);
    return node;
}

// Given what `node` equals, returns what its operand of index `kept` does.
static ASTNode_t *undo(const ASTNode_t *node, unsigned kept, ASTNode_t *value) {
    const ASTNodeType_t type = ASTNode_getType(node);
    const unsigned count = ASTNode_getNumChildren(node);
    if (type == AST_MINUS && count == 1)
        return value ? combine(AST_MINUS, NULL, value) : NULL;
    for (unsigned i = 0; i < count; i++) {
        if (i == kept)
            continue;
        ASTNode_t *other = ASTNode_deepCopy(ASTNode_getChild(node, i));
        if (type == AST_PLUS || type == AST_TIMES)
            value = combine(type == AST_PLUS ? AST_MINUS : AST_DIVIDE, value, other);
        else if (kept == 0)
            value = combine(type == AST_MINUS ? AST_PLUS : AST_TIMES, value, other);
        else
            value = combine(type, other, value ? value : ASTNode_createWithType(AST_INTEGER));
    }
    return value;
}

static bool can_be_undone(const ASTNode_t *node) {
    const ASTNodeType_t type = ASTNode_getType(node);
    return type == AST_PLUS || type == AST_TIMES ||
           ((type == AST_MINUS || type == AST_DIVIDE) && ASTNode_getNumChildren(node) <= 2);
}

// For the first place where the rule names the unknown; any other stays in the result.
static Math solve(Arena *arena, const Quantity *unknown) {
    const ASTNode_t *node = unknown->constraint.tree;
    if (!has_name(node, unknown->id))
        return (Math){0};
    ASTNode_t *value = NULL;
    while (can_be_undone(node)) {
        unsigned kept = 0;
        while (!has_name(ASTNode_getChild(node, kept), unknown->id))
            kept++;
        value = undo(node, kept, value);
        node = ASTNode_getChild(node, kept);
    }
    value = value ? value : ASTNode_createWithType(AST_INTEGER);
    tree_adopt(arena, value);
    return (Math){ASTNode_getType(node) == AST_NAME ? value : NULL, unknown->constraint.place,
                  NULL};
}

static bool reads_unknown(SbmlModel *model, const Math *math) {
    size_t named;
    const Quantities inputs = inputs_of(model, math, &named);
    bool reads = false;
    for (size_t i = 0; i < inputs.count; i++)
        reads |= inputs.items[i]->constraint.tree != NULL;
    arena_release(inputs.items);
    return reads;
}

// A solution is taken once it reads no unknown, so the helpers that come of them form no circle.
void isolate_unknowns(SbmlModel *model) {
    const size_t count = model->quantities.count;
    Math *solutions = NEW(model->arena, Math, count);
    for (size_t i = 0; i < count; i++)
        if (model->quantities.items[i]->constraint.tree)
            solutions[i] = solve(model->arena, model->quantities.items[i]);
    for (bool progress = true; progress;) {
        progress = false;
        for (size_t i = 0; i < count; i++) {
            if (!solutions[i].tree || reads_unknown(model, &solutions[i]))
                continue;
            model->quantities.items[i]->definition = solutions[i];
            model->quantities.items[i]->constraint = solutions[i] = (Math){0};
            progress = true;
        }
    }
}
