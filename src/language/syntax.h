// The equation language, as trees. Once its names are checked, a tree is never changed again, so
// threads can share it.
#ifndef LANGUAGE_SYNTAX_H
#define LANGUAGE_SYNTAX_H

#include "base/list.h"
#include "base/map.h"
#include "language/lexer.h"

enum { MAX_RANK = 2 };

typedef struct Expr Expr;
typedef struct Statement Statement;
typedef struct Symbol Symbol;

typedef enum {
    SYMBOL_UNDEFINED,
    SYMBOL_TIME,
    SYMBOL_PI,
    SYMBOL_PARAMETER,
    SYMBOL_VARIABLE,
    SYMBOL_FUNCTION,
    SYMBOL_TABLE
} SymbolKind;

// There is one symbol for each spelling.
struct Symbol {
    const char *name;
    SymbolKind kind;
    Place place;  // of its first definition
    size_t index; // among the parameters, the variables or the tables
    bool used;

    // A variable is a state or a helper, or an array whose elements are either.
    int rank;
    bool has_states;
    Symbol *derivative; // x_t, where x has an equation of higher order
    const Symbol *derivative_of;
    const Statement *statement; // a function's; for an array, the one that names its indices

    size_t inlined_size; // of a function's body, once checked
    bool being_checked;
};

typedef struct {
    Symbol *index;
    Expr *first, *last;
} Range;

typedef struct {
    Range items[MAX_RANK];
    int count;
} Ranges;

typedef enum {
    EXPR_NUMBER,
    EXPR_NAME, // its operands are subscripts
    EXPR_CALL,
    EXPR_SUM, // of one operand over ranges
    EXPR_NEGATE,
    EXPR_NOT,
    EXPR_POWER,
    // Runs of operators of one precedence stay flat, so that length costs no depth.
    EXPR_OR,
    EXPR_AND,
    EXPR_COMPARE,
    EXPR_TERMS,
    EXPR_FACTORS,
} ExprKind;

struct Expr {
    ExprKind kind;
    uint32_t id; // in the syntax's list
    Place place;
    int length;
    TokenKind joint; // the operator before it, in a run
    Expr *operands, *next;
    size_t operand_count;
    double number;
    Symbol *symbol;
    int primes;
    const struct Function *builtin; // for a call that is not of a user's function
    const Ranges *ranges;
};

// target = value for ranges. The target is a name, or a call whose operands are the arguments.
// In an algebraic equation the target is the unknown, and the value is what must be zero.
struct Statement {
    Expr *target, *value;
    Ranges ranges;
    bool is_algebraic;
};

// How many states it makes of each element that it defines.
static inline int statement_states(const Statement *statement) {
    return statement->is_algebraic ? 1 : statement->target->primes;
}

typedef LIST(Statement *) Statements;

// A number, or the constant expression for one.
typedef struct {
    double number;
    const Expr *expr;
} Formula;

typedef struct {
    Arena *arena;
    Map names;
    LIST(Symbol *) symbols;
    LIST(const Expr *) expressions;
} Syntax;

Symbol *syntax_symbol(Syntax *syntax, const char *name, size_t length);
// NULL if the name has never been seen.
Symbol *syntax_find(const Syntax *syntax, const char *name, size_t length);
Expr *syntax_node(Syntax *syntax, ExprKind kind, Place place);

static inline const char *expr_text(const Expr *expr) {
    return expr->place.source->text + expr->place.offset;
}

#endif
