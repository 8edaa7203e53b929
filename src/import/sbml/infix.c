#include "import/sbml/infix.h"

#include <ctype.h>

// Before a declared name, it keeps libSBML from seeing a constant there.
#define SHIELD "declared_by_the_model_"

static size_t word_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '.')
        length++;
    return length;
}

static const char *with_shields(const SbmlModel *model, const char *text, const Quantity *scope) {
    Text shielded = {0};
    text_add(model->arena, &shielded, "");
    for (size_t length; *text; text += length) {
        length = word_length(text);
        const bool is_call = text[length + strspn(text + length, " ")] == '(';
        if (length == 0)
            length = strspn(text + 1, " ") + 1;
        else if (!is_call && (map_has(&model->ids, text, length) ||
                              (scope && map_has(&scope->locals, text, length))))
            text_add(model->arena, &shielded, SHIELD);
        text_add_bytes(model->arena, &shielded, text, length);
    }
    return shielded.items;
}

static void remove_shields(Arena *arena, ASTNode_t *node) {
    const char *name = ASTNode_getType(node) == AST_NAME ? ASTNode_getName(node) : "";
    if (strncmp(name, SHIELD, strlen(SHIELD)) == 0)
        ASTNode_setName(node, arena_format(arena, "%s", name + strlen(SHIELD)));
    for (unsigned i = 0; i < ASTNode_getNumChildren(node); i++)
        remove_shields(arena, ASTNode_getChild(node, i));
}

Math infix_parse(SbmlModel *model, const char *formula, Place place, const Quantity *scope) {
    ASTNode_t *tree = formula ? SBML_parseFormula(with_shields(model, formula, scope)) : NULL;
    if (!tree)
        refuse(model->arena, place, "this formula cannot be read: '%.100s'",
               formula ? formula : "");
    tree_adopt(model->arena, tree);
    remove_shields(model->arena, tree);
    return (Math){tree, place, scope};
}
