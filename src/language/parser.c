// Recursive descent: a function for each rule, and the rule above it.
#include "language/parser.h"

#include "base/limits.h"
#include "language/syntax_errors.h"

static Expr *node(Parser *p, ExprKind kind) {
    return syntax_node(p->syntax, kind, p->lexer.token.place);
}

// Marks an expression as ending with the last token taken.
static Expr *finish(const Parser *p, Expr *expr) {
    const Place start = expr->place, end = p->last.place;
    expr->length = (int)((end.source == start.source ? end.offset + (size_t)p->last.length
                                                     : start.source->length) -
                         start.offset);
    return expr;
}

static void append(Expr *parent, Expr ***tail, Expr *operand) {
    **tail = operand;
    *tail = &operand->next;
    parent->operand_count++;
}

static void close_bracket(Parser *p, Token open) {
    const bool round = open.kind == TOKEN_OPEN_ROUND;
    if (take_if(p, round ? TOKEN_CLOSE_ROUND : TOKEN_CLOSE_SQUARE))
        return;
    if (at_end(p) || (p->lexer.token.starts_line && !at(p, TOKEN_STRAY)))
        refuse(p->arena, open.place, "this '%s' is never closed\nadd the '%s'", round ? "(" : "[",
               round ? ")" : "]");
    refuse_after_value(p, round ? "')'" : "']'");
}

// ranges = "for" range ["," range]
// range  = name "=" expression ".." expression
Ranges parse_ranges(Parser *p) {
    static const char example[] = "a range reads: for i = 1..N";
    Ranges found = {0};
    do {
        if (found.count == MAX_RANK)
            refuse(p->arena, p->lexer.token.place, "past the limit of %d ranges", MAX_RANK);
        Range *range = &found.items[found.count++];
        if (!at(p, TOKEN_NAME))
            refuse_token(p, "the name of an index", example);
        Token name = take(p);
        range->index = syntax_symbol(p->syntax, token_text(&name), (size_t)name.length);
        if (is_word(&name, "t") || is_word(&name, "pi") ||
            (found.count > 1 && range->index == found.items[0].index))
            refuse(p->arena, name.place, "'%s' is taken, and cannot name this index",
                   range->index->name);
        if (!take_if(p, TOKEN_ASSIGN))
            refuse_token(p, "'='", example);
        range->first = parse_expression(p);
        if (!take_if(p, TOKEN_DOTS))
            refuse_token(p, "'..'", example);
        range->last = parse_expression(p);
    } while (take_if(p, TOKEN_COMMA));
    return found;
}

// list = expression {"," expression}
static void list(Parser *p, Expr *parent) {
    Expr **tail = &parent->operands;
    do
        append(parent, &tail, parse_expression(p));
    while (take_if(p, TOKEN_COMMA));
}

static void primes(Parser *p, Expr *name) {
    while (at(p, TOKEN_PRIME))
        if ((name->primes += take(p).primes) > MAX_ORDER_OF_EQUATION)
            refuse(p->arena, name->place, "past the limit of %d derivatives",
                   MAX_ORDER_OF_EQUATION);
}

// Whether "(t -" comes next.
static bool at_earlier_time(const Parser *p) {
    if (!at(p, TOKEN_OPEN_ROUND))
        return false;
    Lexer ahead = p->lexer;
    lexer_advance(&ahead);
    if (!is_word(&ahead.token, "t"))
        return false;
    lexer_advance(&ahead);
    return ahead.token.kind == TOKEN_MINUS;
}

// reference = name "(" [list] ")" | "sum" "(" expression ranges ")" | name ["[" list "]"] {"'"}
static Expr *reference(Parser *p) {
    Expr *expr = node(p, EXPR_NAME);
    Token name = take(p);
    expr->symbol = syntax_symbol(p->syntax, token_text(&name), (size_t)name.length);
    if (at(p, TOKEN_OPEN_ROUND)) {
        Token open = take(p);
        expr->kind = EXPR_CALL;
        if (!at(p, TOKEN_CLOSE_ROUND))
            list(p, expr);
        if (is_word(&name, "sum") && expr->operand_count == 1 && take_if(p, TOKEN_FOR)) {
            Ranges over = parse_ranges(p);
            expr->kind = EXPR_SUM;
            expr->ranges = arena_copy(p->arena, &over, 1, sizeof over);
        }
        close_bracket(p, open);
        return finish(p, expr);
    }
    primes(p, expr);
    if (at(p, TOKEN_OPEN_SQUARE)) {
        Token open = take(p);
        list(p, expr);
        close_bracket(p, open);
        if (expr->operand_count > MAX_RANK || at(p, TOKEN_OPEN_SQUARE))
            refuse(p->arena, open.place,
                   "an array has one index or two, in one pair of brackets\nwrite u[i] or w[i,j]");
        primes(p, expr);
    }
    if (at_earlier_time(p))
        refuse(p->arena, expr->place, DELAYS_REFUSED);
    return finish(p, expr);
}

// primary = number | reference | "(" expression ")"
static Expr *primary(Parser *p) {
    if (at(p, TOKEN_NAME))
        return reference(p);
    if (at(p, TOKEN_NUMBER)) {
        Expr *number = node(p, EXPR_NUMBER);
        number->number = take(p).number;
        return finish(p, number);
    }
    if (!at(p, TOKEN_OPEN_ROUND))
        refuse_token(p, "a number, a name or '('",
                     at(p, TOKEN_OPEN_SQUARE) ? "group with round brackets"
                     : at(p, TOKEN_ASSIGN) && p->last.kind == TOKEN_COLON
                         ? "a definition has '=' alone"
                     : at(p, TOKEN_DIVIDE) ? "a comment inside a string starts with #"
                                           : "");
    Token open = take(p);
    Expr *inner = parse_expression(p);
    close_bracket(p, open);
    return inner;
}

static Expr *nested(Parser *p, Expr *(*rule)(Parser *)) {
    if (++p->nesting > MAX_NESTING)
        refuse(p->arena, p->lexer.token.place,
               "this expression is nested past the limit of %d levels\nname its parts as helpers",
               MAX_NESTING);
    Expr *expr = rule(p);
    p->nesting--;
    return expr;
}

static Expr *prefixed(Parser *p, ExprKind kind, Expr *(*rule)(Parser *)) {
    Expr *expr = node(p, kind);
    take(p);
    expr->operands = nested(p, rule);
    expr->operand_count = 1;
    return finish(p, expr);
}

// unary = ("-" | "+" | "not") unary | primary ["^" unary]
static Expr *unary(Parser *p) {
    if (take_if(p, TOKEN_PLUS))
        return nested(p, unary);
    if (at(p, TOKEN_MINUS) || at(p, TOKEN_NOT))
        return prefixed(p, at(p, TOKEN_MINUS) ? EXPR_NEGATE : EXPR_NOT, unary);
    const Place start = p->lexer.token.place;
    Expr *base = primary(p);
    if (!take_if(p, TOKEN_POWER))
        return base;
    Expr *power = syntax_node(p->syntax, EXPR_POWER, start);
    power->operands = base;
    base->next = nested(p, unary);
    power->operand_count = 2;
    return finish(p, power);
}

// Operands of `rule`, joined by the operators from `first` to `last`.
static Expr *run_of(Parser *p, ExprKind kind, TokenKind first, TokenKind last,
                    Expr *(*rule)(Parser *)) {
    const Place start = p->lexer.token.place;
    Expr *operand = rule(p), *run = NULL, **tail = NULL;
    while (p->lexer.token.kind >= first && p->lexer.token.kind <= last) {
        if (!run) {
            run = syntax_node(p->syntax, kind, start);
            tail = &run->operands;
            append(run, &tail, operand);
        }
        TokenKind joint = take(p).kind;
        operand = rule(p);
        operand->joint = joint;
        append(run, &tail, operand);
    }
    return run ? finish(p, run) : operand;
}

// factors = unary {("*" | "/") unary}
Expr *parse_factors(Parser *p) {
    return run_of(p, EXPR_FACTORS, TOKEN_TIMES, TOKEN_DIVIDE, unary);
}

// terms = factors {("+" | "-") factors}
static Expr *terms(Parser *p) {
    return run_of(p, EXPR_TERMS, TOKEN_PLUS, TOKEN_MINUS, parse_factors);
}

// negation = "not" negation | terms {("<" | "<=" | ">" | ">=" | "==" | "!=") terms}
static Expr *negation(Parser *p) {
    return at(p, TOKEN_NOT) ? prefixed(p, EXPR_NOT, negation)
                            : run_of(p, EXPR_COMPARE, TOKEN_LESS, TOKEN_UNEQUAL, terms);
}

// conjunction = negation {"and" negation}
static Expr *conjunction(Parser *p) {
    return run_of(p, EXPR_AND, TOKEN_AND, TOKEN_AND, negation);
}

// expression = conjunction {"or" conjunction}
static Expr *disjunction(Parser *p) {
    return run_of(p, EXPR_OR, TOKEN_OR, TOKEN_OR, conjunction);
}
Expr *parse_expression(Parser *p) {
    return nested(p, disjunction);
}

Expr *parse_formula(Syntax *syntax, const Source *source) {
    Parser p = {syntax, syntax->arena, .lexer = lexer_create(syntax->arena, &source, 1),
                .is_formula = true};
    Expr *expr = parse_expression(&p);
    take_if(&p, TOKEN_BREAK);
    if (!at(&p, TOKEN_END))
        refuse_after_value(&p, "an operator or the end of the expression");
    return expr;
}
