#include "language/declarations.h"

#include "base/limits.h"
#include "language/names.h"
#include "language/statements.h"

static void refuse_if_reserved(Arena *arena, const char *name, Place place) {
    static const char *const reserved[] = {"t", "pi", "and", "or", "not", "for", "true", "false"};
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        if (strcmp(name, reserved[i]) == 0)
            refuse(arena, place,
                   "the name '%s' is taken by the language\nchoose another, such as %s1", name,
                   name);
}

static noreturn void refuse_doubled(Arena *arena, const Symbol *symbol, Place place) {
    if (symbol->kind == SYMBOL_PARAMETER && !symbol->place.source->name)
        refuse(arena, place,
               "'%s' is not a parameter, because the equations define it\na state's starting value "
               "is set with -i %s=VALUE",
               symbol->name, symbol->name);
    const char *what = symbol->kind == SYMBOL_PARAMETER  ? "a parameter"
                       : symbol->kind == SYMBOL_FUNCTION ? "a function"
                       : symbol->kind == SYMBOL_TABLE    ? "a table"
                       : symbol->derivative_of           ? "a derivative, by the equation"
                       : symbol->rank                    ? "an array"
                       : symbol->has_states              ? "a state"
                                                         : "a helper";
    Location first = place_locate(symbol->place);
    const char *where = first.name ? arena_format(arena, "at %s:%zu", first.name, first.line)
                                   : "on the command line";
    refuse(arena, place,
           "'%s' is defined twice: it is already %s %s\nremove or rename one of them; a state's "
           "starting value belongs in 'initial'",
           symbol->name, what, where);
}

static void claim(Arena *arena, Symbol *symbol, SymbolKind kind, Place place) {
    refuse_if_reserved(arena, symbol->name, place);
    if (symbol->kind != SYMBOL_UNDEFINED)
        refuse_doubled(arena, symbol, place);
    symbol->kind = kind;
    symbol->place = place;
}

static Symbol *claim_given(Equations *equations, const char *name, SymbolKind kind, Place place) {
    Arena *arena = equations->syntax.arena;
    if (!name[0] || name[name_length(name)])
        refuse(arena, place, "'%.60s' cannot name a %s\n%s", name,
               kind == SYMBOL_TABLE ? "table" : "parameter",
               kind == SYMBOL_TABLE && strchr(name, '.')
                   ? "set the whole of it: -s 'tables.flow={ file = \"flow.csv\"; between = "
                     "\"hold\"; }'"
                   : "a name is a letter, then letters, digits and _");
    Symbol *symbol = syntax_symbol(&equations->syntax, name, strlen(name));
    claim(arena, symbol, kind, place);
    return symbol;
}

void equations_add_parameter(Equations *equations, const char *name, Place place) {
    Symbol *symbol = claim_given(equations, name, SYMBOL_PARAMETER, place);
    symbol->index = equations->parameters.count;
    PUSH(equations->syntax.arena, equations->parameters, symbol);
}

void equations_add_table(Equations *equations, const char *name, Place place) {
    if (equations->tables.count == MAX_TABLES)
        refuse(equations->syntax.arena, place, "past the limit of %d tables", MAX_TABLES);
    Symbol *symbol = claim_given(equations, name, SYMBOL_TABLE, place);
    symbol->index = equations->tables.count;
    PUSH(equations->syntax.arena, equations->tables, symbol);
}

static void declare_function(Arena *arena, const Statement *statement) {
    const Expr *target = statement->target;
    for (const Expr *argument = target->operands; argument; argument = argument->next) {
        if (argument->kind != EXPR_NAME || argument->operands || argument->primes)
            refuse(arena, argument->place,
                   "a function's arguments must be plain names\nan element of an array is %s[1], "
                   "and a starting value goes outside the equations: initial = { %s = ...; };",
                   target->symbol->name, target->symbol->name);
        if (target->operand_count > MAX_ARGUMENTS)
            refuse(arena, target->place, "past the limit of %d arguments", MAX_ARGUMENTS);
        for (const Expr *earlier = target->operands; earlier != argument; earlier = earlier->next)
            if (earlier->symbol == argument->symbol)
                refuse(arena, argument->place, "two arguments are named '%s'",
                       argument->symbol->name);
    }
    if (target->kind != EXPR_CALL || statement->ranges.count)
        refuse(arena, target->place, "a function takes no range");
    claim(arena, target->symbol, SYMBOL_FUNCTION, target->place);
    target->symbol->statement = statement;
}

// An array's indices are named by its first ranged equation, or failing that its first range.
static bool names_indices_better(const Statement *statement, const Statement *present) {
    if (!present)
        return statement->ranges.count > 0;
    return statement_states(statement) > 0 &&
           (statement_states(present) == 0 ? statement->ranges.count > 0
                                           : statement->ranges.count > present->ranges.count);
}

// An array may be defined piece by piece; the layout finds any element defined twice.
static void declare_variable(Equations *equations, Symbol *symbol, const Symbol *derivative_of,
                             const Statement *statement) {
    Arena *arena = equations->syntax.arena;
    const Expr *target = statement->target;
    const int rank = (int)target->operand_count;
    if (symbol->kind != SYMBOL_VARIABLE || rank == 0 || rank != symbol->rank ||
        symbol->derivative_of != derivative_of) {
        claim(arena, symbol, SYMBOL_VARIABLE, target->place);
        symbol->rank = rank;
        symbol->derivative_of = derivative_of;
        symbol->index = equations->variables.count;
        PUSH(arena, equations->variables, symbol);
    }
    symbol->has_states |= statement_states(statement) > 0;
    if (names_indices_better(statement, symbol->statement))
        symbol->statement = statement;
}

// x''' = ... declares x, x_t and x_tt.
static void declare_statement(Equations *equations, Statement *statement) {
    Arena *arena = equations->syntax.arena;
    const Expr *target = statement->target;
    if (statement->ranges.count > 0 && target->operand_count == 0)
        refuse(arena, target->place,
               "'%s' has a range but no index\nwrite %s[%s], or add the terms up with sum(... for "
               "...)",
               target->symbol->name, target->symbol->name, statement->ranges.items[0].index->name);
    Symbol *symbol = target->symbol;
    declare_variable(equations, symbol, NULL, statement);
    for (int order = 1; order < target->primes; order++) {
        const char *name = arena_format(arena, order == 1 ? "%s_t" : "%st", symbol->name);
        symbol->derivative = syntax_symbol(&equations->syntax, name, strlen(name));
        declare_variable(equations, symbol->derivative, symbol, statement);
        symbol = symbol->derivative;
    }
    PUSH(arena, equations->statements, statement);
}

void equations_define(Equations *equations, const Source *const *sources, size_t count) {
    Arena *arena = equations->syntax.arena;
    Statements all = parse_statements(&equations->syntax, sources, count);
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i]->target->kind == EXPR_NAME)
            declare_statement(equations, all.items[i]);
        else
            declare_function(arena, all.items[i]);
    }
    for (size_t i = 0; i < all.count; i++)
        equations_check_statement(equations, all.items[i]);
}
