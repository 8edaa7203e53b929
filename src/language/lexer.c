#include "language/lexer.h"

#include "base/limits.h"
#include "base/unicode.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    TokenKind kind;
} Spelling;

static const Spelling words[] = {{"true", TOKEN_NUMBER}, {"false", TOKEN_NUMBER},
                                 {"and", TOKEN_AND},     {"or", TOKEN_OR},
                                 {"not", TOKEN_NOT},     {"for", TOKEN_FOR}};

// Longer ones first.
static const Spelling marks[] = {
    {"**", TOKEN_POWER},        {"<=", TOKEN_AT_MOST},     {">=", TOKEN_AT_LEAST},
    {"==", TOKEN_EQUAL},        {"!=", TOKEN_UNEQUAL},     {"&&", TOKEN_AND},
    {"||", TOKEN_OR},           {"..", TOKEN_DOTS},        {"\u2264", TOKEN_AT_MOST},
    {"\u2265", TOKEN_AT_LEAST}, {"\u2260", TOKEN_UNEQUAL}, {"+", TOKEN_PLUS},
    {"-", TOKEN_MINUS},         {"*", TOKEN_TIMES},        {"/", TOKEN_DIVIDE},
    {"^", TOKEN_POWER},         {"<", TOKEN_LESS},         {">", TOKEN_GREATER},
    {"!", TOKEN_NOT},           {"=", TOKEN_ASSIGN},       {",", TOKEN_COMMA},
    {";", TOKEN_BREAK},         {"'", TOKEN_PRIME},        {"(", TOKEN_OPEN_ROUND},
    {")", TOKEN_CLOSE_ROUND},   {"[", TOKEN_OPEN_SQUARE},  {"]", TOKEN_CLOSE_SQUARE},
    {":", TOKEN_COLON},
};

static bool is_digit(char c) {
    return isdigit((unsigned char)c);
}

size_t name_length(const char *text) {
    size_t length = 0;
    if (isalpha((unsigned char)text[0]))
        while (isalnum((unsigned char)text[length]) || text[length] == '_')
            length++;
    return length;
}

// Moves to the next token. Returns whether a line ended on the way.
static bool skip_space(Lexer *lexer) {
    for (bool line_ended = false;;) {
        const char *text = (*lexer->sources)->text + lexer->offset;
        Character c = character_read(text);
        if (c.code == '#') {
            lexer->offset += strcspn(text, "\n");
        } else if (isspace((unsigned char)c.plain)) {
            line_ended |= c.plain == '\n';
            lexer->offset += c.length;
        } else if (c.code == 0 && lexer->sources_left > 0) {
            lexer->sources++;
            lexer->sources_left--;
            lexer->offset = 0;
            line_ended = true;
        } else {
            return line_ended;
        }
    }
}

static void read_number(Lexer *lexer, Token *token, const char *text) {
    char digits[400];
    size_t length = strspn(text, "0123456789");
    if (text[length] == '.' && text[length + 1] != '.')
        length += 1 + strspn(text + length + 1, "0123456789");
    if (length > sizeof digits - 16)
        refuse(lexer->arena, token->place, "this number has too many digits");
    memcpy(digits, text, length);
    size_t copied = length;

    if (tolower((unsigned char)text[length]) == 'e') {
        Character sign = character_read(text + length + 1);
        size_t start = length + 1 + (sign.plain == '+' || sign.plain == '-' ? sign.length : 0);
        size_t count = strspn(text + start, "0123456789");
        if (count > 8)
            refuse(lexer->arena, token->place, "this exponent has too many digits");
        if (count > 0) {
            digits[copied++] = 'e';
            digits[copied++] = sign.plain == '-' ? '-' : '+';
            memcpy(digits + copied, text + start, count);
            copied += count;
            length = start + count;
        }
    }
    digits[copied] = '\0';
    errno = 0;
    token->kind = TOKEN_NUMBER;
    token->length = (int)length;
    token->number = strtod(digits, NULL);
    if (errno == ERANGE && (token->number == 0 || isinf(token->number)))
        refuse(
            lexer->arena, token->place,
            "the number %.40s is out of range\nsizes from 1e-308 to 1e308 fit; rescale the model",
            digits);
}

static void read_word(Lexer *lexer, Token *token, const char *text) {
    size_t length = name_length(text);
    if (length > MAX_NAME_LENGTH)
        refuse(lexer->arena, token->place, "this name is past the limit of %d characters",
               MAX_NAME_LENGTH);
    token->kind = TOKEN_NAME;
    token->length = (int)length;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strlen(words[i].text) == length && memcmp(words[i].text, text, length) == 0)
            token->kind = words[i].kind;
    token->number = token->kind == TOKEN_NUMBER && text[0] == 't';
}

static void read_mark(Token *token, const char *text) {
    Character c = character_read(text);
    if (c.code == DOUBLE_PRIME) {
        *token = (Token){TOKEN_PRIME, token->place, (int)c.length, .primes = 2};
        return;
    }
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        size_t length = strlen(marks[i].text);
        if (length == 1 ? marks[i].text[0] == c.plain : strncmp(marks[i].text, text, length) == 0) {
            token->kind = marks[i].kind;
            token->length = (int)(length == 1 ? c.length : length);
            return;
        }
    }
    token->kind = TOKEN_STRAY;
    token->length = (int)c.length;
}

static Token read_token(Lexer *lexer) {
    const char *text = (*lexer->sources)->text + lexer->offset;
    Token token = {TOKEN_END, {*lexer->sources, lexer->offset}, .primes = 1};
    if (is_digit(text[0]) || (text[0] == '.' && is_digit(text[1])))
        read_number(lexer, &token, text);
    else if (isalpha((unsigned char)text[0]))
        read_word(lexer, &token, text);
    else if (text[0])
        read_mark(&token, text);
    return token;
}

void lexer_advance(Lexer *lexer) {
    const Token last = lexer->token;
    const Place after_last = {last.place.source, last.place.offset + (size_t)last.length};
    bool line_ended = skip_space(lexer);
    Token token = read_token(lexer);
    token.starts_line = line_ended || last.kind == TOKEN_BREAK;

    bool goes_on =
        lexer->open_brackets > 0 || last.kind >= TOKEN_OPEN_ROUND || token.kind == TOKEN_FOR;
    if (token.kind == TOKEN_END) {
        token.place = after_last;
    } else if (line_ended && last.kind != TOKEN_BREAK && !goes_on) {
        lexer->token = (Token){.kind = TOKEN_BREAK, .place = after_last};
        return;
    }
    lexer->offset += (size_t)token.length;
    lexer->open_brackets += (token.kind == TOKEN_OPEN_ROUND || token.kind == TOKEN_OPEN_SQUARE) -
                            (token.kind == TOKEN_CLOSE_ROUND || token.kind == TOKEN_CLOSE_SQUARE);
    lexer->token = token;
}

Lexer lexer_create(Arena *arena, const Source *const *sources, size_t count) {
    Lexer lexer = {arena, sources, count - 1,
                   .token = {.kind = TOKEN_BREAK, .place = {sources[0], 0}}};
    lexer_advance(&lexer);
    return lexer;
}
