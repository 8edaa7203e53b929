// Recursive descent: a function for each rule, and the rule above it.
#include "language/parser.h"

#include "base/limits.h"

typedef struct {
    Syntax *syntax;
    Arena *arena;
    Lexer lexer;
    Token last; // the token before the current one
    int nesting;
} Parser;

static Expr *expression(Parser *p);

static bool at(const Parser *p, TokenKind kind) {
    return p->lexer.token.kind == kind;
}

static Token take(Parser *p) {
    p->last = p->lexer.token;
    lexer_advance(&p->lexer);
    return p->last;
}

static bool take_if(Parser *p, TokenKind kind) {
    if (!at(p, kind))
        return false;
    take(p);
    return true;
}

static bool is_word(const Token *token, const char *word) {
    return token->kind == TOKEN_NAME && (size_t)token->length == strlen(word) &&
           memcmp(token_text(token), word, strlen(word)) == 0;
}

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

// The slips that people make where an operator or an end was due.
static void refuse_usual_slips(const Parser *p) {
    const Token *token = &p->lexer.token, *last = &p->last;
    bool after_value = last->kind >= TOKEN_NUMBER && last->kind <= TOKEN_CLOSE_SQUARE;
    bool before_value = at(p, TOKEN_NAME) || at(p, TOKEN_NUMBER) || at(p, TOKEN_OPEN_ROUND);
    if (after_value && before_value)
        refuse(p->arena, token->place,
               "an operator is missing between '%.*s' and '%.*s'\nwrite products out: %.*s*%.*s",
               last->length, token_text(last), token->length, token_text(token), last->length,
               token_text(last), token->length, token_text(token));
    if (at(p, TOKEN_COMMA) && last->kind == TOKEN_NUMBER && token_text(token)[1] >= '0' &&
        token_text(token)[1] <= '9')
        refuse(p->arena, token->place,
               "unexpected comma in a number\nuse a decimal point, as in 0.5, and no separator "
               "between thousands");
    if (at(p, TOKEN_ASSIGN))
        refuse(p->arena, token->place,
               "unexpected '='\nequality is '=='; statements stand on lines of their own or "
               "between ';', and a line that ends in an operator goes on");
    if (at(p, TOKEN_CLOSE_ROUND) && p->lexer.open_brackets < 0)
        refuse(p->arena, token->place, "this ')' closes no bracket");
}

static noreturn void refuse_token(const Parser *p, const char *expected, const char *hint) {
    const Token *token = &p->lexer.token;
    if (at(p, TOKEN_COLON))
        refuse(p->arena, token->place,
               "unexpected ':'\nwrite a range as 1..N, a choice as if(condition, a, b), and an "
               "algebraic equation as z: 0 = ...");
    if (at(p, TOKEN_END) || at(p, TOKEN_BREAK))
        refuse(p->arena, token->place, "expected %s, but the text ends here\n%s", expected, hint);
    refuse(p->arena, token->place, "expected %s, not '%.*s'\n%s", expected, token->length,
           token_text(token), hint);
}

static void close_bracket(Parser *p, Token open) {
    const bool round = open.kind == TOKEN_OPEN_ROUND;
    if (take_if(p, round ? TOKEN_CLOSE_ROUND : TOKEN_CLOSE_SQUARE))
        return;
    if (at(p, TOKEN_END) || at(p, TOKEN_BREAK) || p->lexer.token.starts_line)
        refuse(p->arena, open.place, "this '%s' is never closed\nadd the '%s'", round ? "(" : "[",
               round ? ")" : "]");
    refuse_usual_slips(p);
    refuse_token(p, round ? "')'" : "']'", "");
}

// ranges = "for" range ["," range]
// range  = name "=" expression ".." expression
static Ranges ranges(Parser *p) {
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
        range->first = expression(p);
        if (!take_if(p, TOKEN_DOTS))
            refuse_token(p, "'..'", example);
        range->last = expression(p);
    } while (take_if(p, TOKEN_COMMA));
    return found;
}

// list = expression {"," expression}
static void list(Parser *p, Expr *parent) {
    Expr **tail = &parent->operands;
    do
        append(parent, &tail, expression(p));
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
            Ranges over = ranges(p);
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
                     : at(p, TOKEN_DIVIDE)    ? "a comment inside a string starts with #"
                                              : "");
    Token open = take(p);
    Expr *inner = expression(p);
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
static Expr *factors(Parser *p) {
    return run_of(p, EXPR_FACTORS, TOKEN_TIMES, TOKEN_DIVIDE, unary);
}

// terms = factors {("+" | "-") factors}
static Expr *terms(Parser *p) {
    return run_of(p, EXPR_TERMS, TOKEN_PLUS, TOKEN_MINUS, factors);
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
static Expr *expression(Parser *p) {
    return nested(p, disjunction);
}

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
        refuse_token(p, "'='", hint);
    if (left->kind == EXPR_NUMBER)
        refuse(p->arena, left->place,
               "an algebraic equation needs a label, which declares its unknown\nwrite z: 0 = ..., "
               "and give z a guess in 'initial'");
    if (!it->target || (it->target->kind != EXPR_NAME && it->target->kind != EXPR_CALL &&
                        it->target->kind != EXPR_SUM))
        refuse(p->arena, left->place, "this left side defines nothing\n%s", hint);
    it->value = expression(p);
    if (is_product && left->operand_count > 1)
        it->value = joined(p, EXPR_FACTORS, it->value, TOKEN_DIVIDE, left);
}

// constraint = reference ":" expression "=" expression
static void constraint(Parser *p, Statement *it, Expr *label) {
    if (!is_plain_name(label))
        refuse(p->arena, label->place,
               "a label is the plain name of an unknown\nwrite z: 0 = ... or p[i]: 0 = ...");
    Expr *left = expression(p);
    if (!take_if(p, TOKEN_ASSIGN))
        refuse_token(p, "'='", "an algebraic equation reads z: 0 = ...");
    *it = (Statement){label, expression(p), .is_algebraic = true};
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
    Expr *left = factors(p);
    (take_if(p, TOKEN_COLON) ? constraint : definition)(p, it, left);
    if (take_if(p, TOKEN_FOR))
        it->ranges = ranges(p);
    if (!at(p, TOKEN_END) && !at(p, TOKEN_BREAK)) {
        refuse_usual_slips(p);
        refuse_token(p, "an operator or the end of the statement", "");
    }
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

Expr *parse_expression(Syntax *syntax, const Source *source) {
    Parser p = {syntax, syntax->arena, .lexer = lexer_create(syntax->arena, &source, 1)};
    Expr *expr = expression(&p);
    take_if(&p, TOKEN_BREAK);
    if (!at(&p, TOKEN_END)) {
        refuse_usual_slips(&p);
        refuse_token(&p, "an operator or the end of the expression", "");
    }
    return expr;
}
