// The equation language, as tokens.
#ifndef LANGUAGE_LEXER_H
#define LANGUAGE_LEXER_H

#include "base/arena.h"

typedef enum {
    TOKEN_END,
    TOKEN_BREAK, // a semicolon, or the end of a line that does not go on
    TOKEN_STRAY, // a character that the language lacks, which no rule takes
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_PRIME,
    TOKEN_CLOSE_ROUND,
    TOKEN_CLOSE_SQUARE,
    // A line that ends in one of the rest goes on.
    TOKEN_OPEN_ROUND,
    TOKEN_OPEN_SQUARE,
    TOKEN_COMMA,
    TOKEN_COLON,
    TOKEN_ASSIGN,
    TOKEN_DOTS,
    TOKEN_FOR,
    TOKEN_NOT,
    TOKEN_POWER,
    TOKEN_OR,
    TOKEN_AND,
    TOKEN_LESS,
    TOKEN_AT_MOST,
    TOKEN_GREATER,
    TOKEN_AT_LEAST,
    TOKEN_EQUAL,
    TOKEN_UNEQUAL,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_DIVIDE,
} TokenKind;

typedef struct {
    TokenKind kind;
    Place place;
    int length;
    bool starts_line;
    double number;
    int primes; // 2 for a double prime
} Token;

// Reads several sources as the lines of one text.
typedef struct {
    Arena *arena;
    const Source *const *sources;
    size_t sources_left; // after the current one
    size_t offset;
    int open_brackets;
    Token token;
} Lexer;

// Leaves the first token in `token`.
Lexer lexer_create(Arena *arena, const Source *const *sources, size_t count);
void lexer_advance(Lexer *lexer);

static inline const char *token_text(const Token *token) {
    return token->place.source->text + token->place.offset;
}

// The length of the name that starts `text`, or 0.
size_t name_length(const char *text);

#endif
