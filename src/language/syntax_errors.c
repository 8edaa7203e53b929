#include "language/syntax_errors.h"

noreturn void refuse_token(const Parser *p, const char *expected, const char *hint) {
    const Token *token = &p->lexer.token;
    if (at(p, TOKEN_COLON))
        refuse(p->arena, token->place,
               "unexpected ':'\nwrite a range as 1..N, a choice as if(condition, a, b), and an "
               "algebraic equation as z: 0 = ...");
    if (at_end(p))
        refuse(p->arena, token->place, "expected %s, but the text ends here\n%s", expected, hint);
    refuse(p->arena, token->place, "expected %s, not '%.*s'\n%s", expected, token->length,
           token_text(token), hint);
}

noreturn void refuse_after_value(const Parser *p, const char *expected) {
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
    refuse_token(p, expected, "");
}
