#include "language/syntax.h"

Symbol *syntax_find(const Syntax *syntax, const char *name, size_t length) {
    size_t index = map_find(&syntax->names, name, length);
    return index == NOT_FOUND ? NULL : syntax->symbols.items[index];
}

Symbol *syntax_symbol(Syntax *syntax, const char *name, size_t length) {
    Symbol *symbol = syntax_find(syntax, name, length);
    if (symbol)
        return symbol;
    symbol = NEW(syntax->arena, Symbol, 1);
    symbol->name = arena_text(syntax->arena, name, length);
    map_add(syntax->arena, &syntax->names, symbol->name, syntax->symbols.count);
    PUSH(syntax->arena, syntax->symbols, symbol);
    return symbol;
}

Expr *syntax_node(Syntax *syntax, ExprKind kind, Place place) {
    Expr *expr = NEW(syntax->arena, Expr, 1);
    *expr = (Expr){.kind = kind, .id = (uint32_t)syntax->expressions.count, .place = place};
    PUSH(syntax->arena, syntax->expressions, expr);
    return expr;
}
