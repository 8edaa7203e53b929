#include "language/statements.h"

#include "language/parser.h"
#include "language/syntax_errors.h"

static bool is_plain_name(const Expr *expr) {
    return expr->kind == EXPR_NAME && expr->primes == 0;
}

// Turns the factors dx/dt into the one factor x', if they start here.
static void read_leibniz(Parser *p, Expr *run, Expr *top) {
    const Expr *bottom = top->next;
    if (!bottom || !is_plain_name(top) || top->joint == TOKEN_DIVIDE || !is_plain_name(bottom) ||
        bottom->joint != TOKEN_DIVIDE || bottom->operands)
        return;
    const char *name = top->symbol->name;
    if (name[0] != 'd' || !name_length(name + 1))
        return;
    if (strcmp(bottom->symbol->name, "dt") != 0) {
        if (run->operand_count == 2)
            refuse(p->arena, bottom->place,
                   "expected 'dt', not '%s'\nthe independent variable is always t",
                   bottom->symbol->name);
        return;
    }
    top->symbol = syntax_symbol(p->syntax, name + 1, strlen(name + 1));
    top->primes = 1;
    if (bottom->place.source == top->place.source)
        top->length = (int)(bottom->place.offset - top->place.offset) + bottom->length;
    top->next = bottom->next;
    run->operand_count--;
}

// Takes the one derivative out of a product, and leaves 1 in its place. NULL if there is none.
static Expr *take_derivative(Parser *p, Expr *run) {
    Expr **link = NULL;
    for (Expr **operand = &run->operands; *operand; operand = &(*operand)->next) {
        read_leibniz(p, run, *operand);
        if ((*operand)->primes == 0)
            continue;
        if (link || (*operand)->joint == TOKEN_DIVIDE)
            return NULL;
        link = operand;
    }
    if (!link)
        return NULL;
    Expr *derivative = *link, *one = *link = syntax_node(p->syntax, EXPR_NUMBER, derivative->place);
    one->number = 1;
    one->joint = derivative->joint;
    one->next = derivative->next;
    derivative->next = NULL;
    return derivative;
}

static Expr *joined(Parser *p, ExprKind kind, Expr *a, TokenKind joint, Expr *b) {
    Expr *run = syntax_node(p->syntax, kind, b->place);
    run->length = b->length;
    run->operands = a;
    run->operand_count = 2;
    a->next = b;
    b->joint = joint;
    return run;
}

// definition = (reference | factors) "=" expression
// One of the factors is a derivative, x' or dx/dt, and the others divide the right side.
static void definition(Parser *p, Statement *it, Expr *left) {
    static const char hint[] =
        "one name or its highest derivative stands on the left, as in x'' = -x or m*x'' = -x";
    const bool is_product = left->kind == EXPR_FACTORS;
    it->target = is_product ? take_derivative(p, left) : left;
    if (!take_if(p, TOKEN_ASSIGN))
        refuse_after_left_side(p, left, hint);
    if (left->kind == EXPR_NUMBER)
        refuse(p->arena, left->place,
               "an algebraic equation needs a label, which declares its unknown\nwrite z: 0 = ..., "
               "and give z a guess in 'initial'");
    if (!it->target || (it->target->kind != EXPR_NAME && it->target->kind != EXPR_CALL &&
                        it->target->kind != EXPR_SUM))
        refuse(p->arena, left->place, "this left side defines nothing\n%s", hint);
    it->value = parse_expression(p);
    if (is_product && left->operand_count > 1)
        it->value = joined(p, EXPR_FACTORS, it->value, TOKEN_DIVIDE, left);
}

// constraint = reference ":" expression "=" expression
static void constraint(Parser *p, Statement *it, Expr *label) {
    if (!is_plain_name(label))
        refuse(p->arena, label->place,
               "a label is the plain name of an unknown\nwrite z: 0 = ... or p[i]: 0 = ...");
    Expr *left = parse_expression(p);
    if (!take_if(p, TOKEN_ASSIGN))
        refuse_token(p, "'='", "an algebraic equation reads z: 0 = ...");
    *it = (Statement){label, parse_expression(p), .is_algebraic = true};
    if (left->kind != EXPR_NUMBER || left->number != 0)
        it->value = joined(p, EXPR_TERMS, it->value, TOKEN_MINUS, left);
}

// statement = (definition | constraint) [ranges]
static Statement *statement(Parser *p) {
    if (!at(p, TOKEN_NAME) && !at(p, TOKEN_NUMBER) && !at(p, TOKEN_OPEN_ROUND))
        refuse_token(p, "a name to start a statement",
                     p->lexer.token.kind >= TOKEN_POWER
                         ? "to go on to another line, end the line before with the operator"
                         : "a statement reads x' = ... or name = ...");
    Statement *it = NEW(p->arena, Statement, 1);
    Expr *left = parse_factors(p);
    (take_if(p, TOKEN_COLON) ? constraint : definition)(p, it, left);
    if (take_if(p, TOKEN_FOR))
        it->ranges = parse_ranges(p);
    if (!at_end(p))
        refuse_after_value(p, "an operator or the end of the statement");
    return it;
}

Statements parse_statements(Syntax *syntax, const Source *const *sources, size_t count) {
    Parser p = {syntax, syntax->arena, .lexer = lexer_create(syntax->arena, sources, count)};
    Statements statements = {0};
    while (!at(&p, TOKEN_END))
        if (!take_if(&p, TOKEN_BREAK))
            PUSH(syntax->arena, statements, statement(&p));
    return statements;
}
