// The parser's place among the tokens.
#ifndef LANGUAGE_PARSER_STATE_H
#define LANGUAGE_PARSER_STATE_H

#include "language/syntax.h"

typedef struct Parser {
    Syntax *syntax;
    Arena *arena;
    Lexer lexer;
    Token last; // the token before the current one
    int nesting;
    bool is_formula; // the text is one expression, not statements
} Parser;

static inline bool at(const Parser *p, TokenKind kind) {
    return p->lexer.token.kind == kind;
}

static inline bool at_end(const Parser *p) {
    return at(p, TOKEN_END) || at(p, TOKEN_BREAK);
}

static inline Token take(Parser *p) {
    p->last = p->lexer.token;
    lexer_advance(&p->lexer);
    return p->last;
}

static inline bool take_if(Parser *p, TokenKind kind) {
    if (!at(p, kind))
        return false;
    take(p);
    return true;
}

static inline bool is_word(const Token *token, const char *word) {
    return token->kind == TOKEN_NAME && (size_t)token->length == strlen(word) &&
           memcmp(token_text(token), word, strlen(word)) == 0;
}

#endif
