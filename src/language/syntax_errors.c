#include "language/syntax_errors.h"

#include "base/unicode.h"
#include "language/notation.h"

#include <ctype.h>

static const char going_on[] = "a line goes on by itself when it ends in an operator";
static const char choice[] = "write a choice as if(condition, a, b)";
static const char colon_uses[] = "write a range as 1..N, a choice as if(condition, a, b), and an "
                                 "algebraic equation as z: 0 = ...";

// What a character that the language lacks means elsewhere. NULL if nothing is known.
static const char *stray_hint(const Parser *p) {
    const char *text = token_text(&p->lexer.token);
    switch (text[0]) {
    case '%': return "the remainder is mod(a, b), 5% is 0.05, and a comment starts with #";
    case '|': return "write abs(x) for |x|, and 'or' or '||' between conditions";
    case '&': return "write 'and' or '&&' between conditions";
    case '~': return "write '!=' for unequal, and 'not' before a condition";
    case '?': return choice;
    case '\\': return going_on;
    case '{': return "group with round brackets";
    case '.':
        if (text[1] && strchr("*/^", text[1]))
            return "leave the dot out: every operator acts on single numbers";
        return p->last.kind == TOKEN_NAME && name_length(text + 1)
                   ? arena_format(p->arena,
                                  "a name has no dot, and there are no modules: write %.*s alone",
                                  (int)name_length(text + 1), text + 1)
                   : NULL;
    default: return NULL;
    }
}

static noreturn void refuse_stray(const Parser *p) {
    const Token *token = &p->lexer.token;
    const char *hint = stray_hint(p);
    if (hint)
        refuse(p->arena, token->place, "unexpected '%c'\n%s", *token_text(token), hint);
    refuse_character(p->arena, token->place);
}

noreturn void refuse_token(const Parser *p, const char *expected, const char *hint) {
    const Token *token = &p->lexer.token;
    if (at(p, TOKEN_STRAY))
        refuse_stray(p);
    if (at(p, TOKEN_COLON) && !*hint)
        hint = colon_uses;
    if (strncmp(token_text(token), "...", 3) == 0)
        hint = going_on;
    if (at_end(p))
        refuse(p->arena, token->place, "expected %s, but the text ends here\n%s", expected, hint);
    refuse(p->arena, token->place, "expected %s, not '%.*s'\n%s", expected, token->length,
           token_text(token), hint);
}

// The equations may define a name after they use it, so their text is searched too.
static bool suffix_is_name(const Parser *p, const Suffixed *suffixed) {
    bool found = syntax_find(p->syntax, suffixed->suffix, strlen(suffixed->suffix));
    for (size_t i = 0; !found && i <= p->lexer.sources_left; i++)
        found = suffix_is_name_in(suffixed, p->lexer.sources[i]);
    return found;
}

// 4.7k is a number with a suffix, unless k is a name; then it may be either. Returns what a hint
// about the product should add.
static const char *check_suffix(const Parser *p) {
    if (p->last.kind != TOKEN_NUMBER)
        return "";
    const Suffixed suffixed = suffixed_read(p->arena, token_text(&p->last));
    if (suffixed.advice && !suffix_is_name(p, &suffixed))
        refuse_suffix(p->arena, p->last.place, &suffixed);
    return suffixed.is_si_prefix ? arena_format(p->arena, "; or %s", suffixed.advice) : "";
}

static const char *missing_operator_hint(const Parser *p) {
    const Token *token = &p->lexer.token, *last = &p->last;
    if (is_word(token, "if") || is_word(token, "then") || is_word(token, "else") ||
        is_word(last, "if"))
        return choice;
    if (last->kind == TOKEN_NUMBER && at(p, TOKEN_NUMBER))
        return "a number has no spaces in it, and a list has commas between its values";
    if (last->kind == TOKEN_NUMBER && at(p, TOKEN_OPEN_ROUND) && last->place.offset > 0 &&
        token_text(last)[-1] == '^')
        return "write products out with '*', and a function's power after its argument: sin(x)^2";
    if (last->kind > TOKEN_NAME || at(p, TOKEN_OPEN_ROUND))
        return "write products out, with '*'";
    return arena_format(p->arena, "write products out: %.*s*%.*s", last->length, token_text(last),
                        token->length, token_text(token));
}

// In a formula of its own, as for an axis, a range stands for values and not for indices.
static void check_range(const Parser *p) {
    const Place place = p->lexer.token.place;
    const char *text = place.source->text;
    if (p->is_formula && !memchr(text, '[', place.offset) &&
        (at(p, TOKEN_COLON) || at(p, TOKEN_DOTS) || is_word(&p->lexer.token, "to")))
        refuse_range(p->arena, (Place){place.source, strspn(text, "( ")});
}

noreturn void refuse_after_value(const Parser *p, const char *expected) {
    const Token *token = &p->lexer.token, *last = &p->last;
    check_range(p);
    const char *or_suffix = check_suffix(p);
    const bool after_value = last->kind >= TOKEN_NUMBER && last->kind <= TOKEN_CLOSE_SQUARE;
    if (after_value && (at(p, TOKEN_NAME) || at(p, TOKEN_NUMBER) || at(p, TOKEN_OPEN_ROUND)))
        refuse(p->arena, token->place, "an operator is missing between '%.*s' and '%.*s'\n%s%s",
               last->length, token_text(last), token->length, token_text(token),
               missing_operator_hint(p), or_suffix);
    if (at(p, TOKEN_COMMA) && last->kind == TOKEN_NUMBER &&
        isdigit((unsigned char)token_text(token)[1]))
        refuse(p->arena, token->place,
               "unexpected comma in a number\nuse a decimal point, as in 0.5, and no separator "
               "between thousands");
    if (at(p, TOKEN_ASSIGN))
        refuse(p->arena, token->place,
               "unexpected '='\nequality is '=='; statements stand on lines of their own or "
               "between ';', and a line that ends in an operator goes on");
    if (at(p, TOKEN_CLOSE_ROUND) && p->lexer.open_brackets < 0)
        refuse(p->arena, token->place, "this ')' closes no bracket");
    const bool is_slice = p->lexer.open_brackets > 0 && (at(p, TOKEN_DOTS) || at(p, TOKEN_COLON));
    refuse_token(p, expected,
                 is_slice ? "a range follows its statement, as in u[i]' = ... for i = 1..N, "
                            "and a choice is if(condition, a, b)"
                 : *token_text(token) == '!' ? "write factorial(n) for n!"
                                             : "");
}

noreturn void refuse_after_left_side(const Parser *p, const Expr *left, const char *otherwise) {
    const char *hint =
        left->kind == EXPR_NAME ? declaration_hint(expr_text(left), (size_t)left->length) : NULL;
    if (at(p, TOKEN_EQUAL))
        hint = "an equation has a single '='";
    else if (at(p, TOKEN_OPEN_ROUND) && p->last.kind == TOKEN_PRIME)
        hint = "a state takes no argument: write x' = ... for x'(t); a starting value x'(0) "
               "belongs in initial = { x_t = ...; };";
    refuse_token(p, "'='", hint ? hint : otherwise);
}
