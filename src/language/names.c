#include "language/names.h"

#include "base/limits.h"
#include "code/functions.h"
#include "language/parser.h"
#include "language/statements.h"
#include "language/unknown_names.h"

typedef struct Local {
    const Symbol *symbol;
    const struct Local *outer;
} Local;

typedef struct {
    Equations *equations;
    Arena *arena;
    size_t size;    // operations in the expression, with functions inlined
    size_t inlined; // the part of that which functions bring
    int depth;
    bool in_subscript;
} Checker;

static void check(Checker *c, Expr *expr, const Local *locals);

static bool is_local(const Symbol *symbol, const Local *locals) {
    while (locals && locals->symbol != symbol)
        locals = locals->outer;
    return locals;
}

static const Local *check_ranges(Checker *c, const Ranges *ranges, Local storage[MAX_RANK],
                                 const Local *locals) {
    for (int i = 0; i < ranges->count; i++) {
        check(c, ranges->items[i].first, locals);
        check(c, ranges->items[i].last, locals);
        storage[i] = (Local){ranges->items[i].index, locals};
        locals = &storage[i];
    }
    return locals;
}

// Turns u_3 into u[3].
static bool resolve_element(Checker *c, Expr *name) {
    Syntax *syntax = &c->equations->syntax;
    Reference element =
        name->operands ? (Reference){0} : equations_element(c->equations, name->symbol->name);
    if (!element.symbol)
        return false;
    name->symbol = c->equations->variables.items[element.symbol->index];
    for (int i = element.symbol->rank; i-- > 0; name->operand_count++) {
        Expr *subscript = syntax_node(syntax, EXPR_NUMBER, name->place);
        subscript->number = element.subscript[i];
        subscript->next = name->operands;
        name->operands = subscript;
    }
    return true;
}

static NEVER_INLINE void check_name(Checker *c, Expr *expr, const Local *locals) {
    const bool local = is_local(expr->symbol, locals);
    if (!local && expr->symbol->kind == SYMBOL_UNDEFINED && !resolve_element(c, expr))
        refuse_undefined_name(c->equations, expr, c->in_subscript);
    Symbol *symbol = expr->symbol;
    const char *name = symbol->name;
    symbol->used |= !local;
    if (!local && symbol->kind == SYMBOL_FUNCTION)
        refuse(c->arena, expr->place, "'%s' is a function, and needs its arguments\nwrite %s(...)",
               name, name);
    if (!local && symbol->kind == SYMBOL_TABLE)
        refuse(c->arena, expr->place, "'%s' is a table, and needs its argument\nwrite %s(t)", name,
               name);
    const int rank = local ? 0 : symbol->rank;
    if (rank == 0 && expr->operands)
        refuse(c->arena, expr->place, "'%s' is not an array, and takes no index", name);
    if (expr->operand_count != (size_t)rank)
        refuse(c->arena, expr->place, "the array '%s' needs %s\nwrite %s[%s]", name,
               rank == 1 ? "one index" : "two indices", name, rank == 1 ? "i" : "i,j");

    int orders = 0;
    for (const Symbol *state = symbol; !local && state && state->has_states;
         state = state->derivative)
        orders++;
    if (expr->primes > orders)
        refuse(c->arena, expr->place, "%.*s is not known: '%s' has no differential equation%s",
               expr->length, expr_text(expr), name, orders ? " of so high an order" : "");
}

static NEVER_INLINE void check_function(Checker *c, Symbol *function) {
    if (function->inlined_size)
        return;
    const Expr *target = function->statement->target;
    Local *arguments = NEW(c->arena, Local, target->operand_count), *locals = NULL;
    for (const Expr *argument = target->operands; argument; argument = argument->next) {
        *arguments = (Local){argument->symbol, locals};
        locals = arguments++;
    }
    Checker body = {c->equations, c->arena, .depth = c->depth};
    function->being_checked = true;
    check(&body, function->statement->value, locals);
    function->being_checked = false;
    function->inlined_size = body.size;
}

static bool is_earlier_time(const Expr *expr) {
    return expr && expr->kind == EXPR_TERMS && expr->operands->kind == EXPR_NAME &&
           expr->operands->symbol->kind == SYMBOL_TIME &&
           expr->operands->next->joint == TOKEN_MINUS;
}

static noreturn void refuse_unknown_function(const Checker *c, const Expr *call,
                                             const Local *locals) {
    const char *name = call->symbol->name;
    if (strcmp(name, "sum") == 0)
        refuse(c->arena, call->place, "a sum needs a range\nwrite sum(u[i] for i = 1..N)");
    if (call->symbol->kind == SYMBOL_VARIABLE && is_earlier_time(call->operands))
        refuse(c->arena, call->place, DELAYS_REFUSED);
    if (call->symbol->rank)
        refuse(c->arena, call->place, "'%s' is an array, not a function\nwrite %s[...]", name,
               name);
    if (call->symbol->kind != SYMBOL_UNDEFINED || is_local(call->symbol, locals))
        refuse(c->arena, call->place,
               "'%s' is not a function\nwrite %s*(...) for a product, or %s alone for its present "
               "value",
               name, name, name);
    refuse_undefined_function(c->equations, call);
}

static void check_arity(const Checker *c, const Expr *call) {
    static const char *const examples[] = {"", "x", "a, b", "a, b, c", "a, b, c, ..."};
    const char *name = call->symbol->name;
    const size_t arity =
        call->builtin ? call->builtin->arity : call->symbol->statement->target->operand_count;
    const bool or_more = call->builtin && call->builtin->folds;
    if (or_more ? call->operand_count < arity : call->operand_count != arity)
        refuse(c->arena, call->place, "'%s' takes %zu argument%s%s, not %zu\nwrite %s(%s)", name,
               arity, arity == 1 ? "" : "s", or_more ? " or more" : "", call->operand_count, name,
               examples[arity < 4 ? arity : 4]);
}

static NEVER_INLINE void check_call(Checker *c, Expr *call, const Local *locals) {
    Symbol *symbol = call->symbol;
    if (symbol->kind == SYMBOL_TABLE) {
        if (call->operand_count != 1)
            refuse(c->arena, call->place, "the table '%s' takes 1 argument, not %zu\nwrite %s(t)",
                   symbol->name, call->operand_count, symbol->name);
        symbol->used = true;
        return;
    }
    if (symbol->kind != SYMBOL_FUNCTION && !(call->builtin = function_find(symbol->name)))
        refuse_unknown_function(c, call, locals);
    check_arity(c, call);
    if (call->builtin && symbol->kind != SYMBOL_UNDEFINED && strcmp(symbol->name, "gamma") == 0)
        warn(c->arena, call->place,
             "gamma(...) is the gamma function, not your 'gamma'\nwrite gamma*(...) for a product");
    if (call->builtin)
        return;
    if (symbol->being_checked)
        refuse(c->arena, call->place,
               "the function '%s' is recursive: it calls itself, directly or through "
               "another\nwrite it out, or use indexed helpers",
               symbol->name);
    check_function(c, symbol);
    c->size += symbol->inlined_size;
    if ((c->inlined += symbol->inlined_size) > MAX_INLINED)
        refuse(c->arena, call->place,
               "with its functions written out, this expression grows past the limit of %d "
               "operations\nname repeated parts as helpers",
               MAX_INLINED);
}

static void check(Checker *c, Expr *expr, const Local *locals) {
    Local indices[MAX_RANK];
    c->size++;
    if (++c->depth > MAX_DEPTH / 2)
        refuse(c->arena, expr->place, "functions are nested past the limit of %d levels",
               MAX_DEPTH / 2);
    if (expr->kind == EXPR_NAME)
        check_name(c, expr, locals);
    else if (expr->kind == EXPR_CALL)
        check_call(c, expr, locals);
    else if (expr->kind == EXPR_SUM)
        locals = check_ranges(c, expr->ranges, indices, locals);
    const bool was_in_subscript = c->in_subscript;
    c->in_subscript |= expr->kind == EXPR_NAME;
    for (Expr *operand = expr->operands; operand; operand = operand->next)
        check(c, operand, locals);
    c->in_subscript = was_in_subscript;
    c->depth--;
}

void equations_check(Equations *equations, Expr *expr, const Symbol *array) {
    Checker c = {equations, .arena = equations->syntax.arena};
    Local indices[MAX_RANK];
    const bool indexed = array && array->rank && array->statement;
    check(&c, expr, indexed ? check_ranges(&c, &array->statement->ranges, indices, NULL) : NULL);
}

void equations_check_statement(Equations *equations, const Statement *statement) {
    Checker c = {equations, .arena = equations->syntax.arena};
    if (statement->target->kind == EXPR_CALL) {
        check_function(&c, statement->target->symbol);
        return;
    }
    Local indices[MAX_RANK];
    const Local *locals = check_ranges(&c, &statement->ranges, indices, NULL);
    check(&c, statement->target, locals);
    check(&c, statement->value, locals);
}

const Expr *equations_expression(Equations *equations, const Source *source, const Symbol *array) {
    Expr *expr = parse_formula(&equations->syntax, source);
    equations_check(equations, expr, array);
    return expr;
}

Statements equations_assignments(Equations *equations, const Source *source) {
    Statements assignments = parse_statements(&equations->syntax, &source, 1);
    for (size_t i = 0; i < assignments.count; i++) {
        const Expr *target = assignments.items[i]->target;
        if (target->kind != EXPR_NAME || assignments.items[i]->is_algebraic)
            refuse(equations->syntax.arena, target->place,
                   "an event can set only states and parameters");
        equations_check_statement(equations, assignments.items[i]);
    }
    return assignments;
}
