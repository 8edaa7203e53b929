// Expressions, from text to trees whose names are not checked yet.
#ifndef LANGUAGE_PARSER_H
#define LANGUAGE_PARSER_H

#include "language/syntax.h"

// A source that is one expression.
Expr *parse_formula(Syntax *syntax, const Source *source);

// The rules that statements are built of.
struct Parser;
Expr *parse_expression(struct Parser *p);
Expr *parse_factors(struct Parser *p);
// What follows the word "for".
Ranges parse_ranges(struct Parser *p);

#define DELAYS_REFUSED                                                                             \
    "delays are not offered: an equation cannot read a value at an earlier time\na chain of "      \
    "states approximates a delay, and an event can have one; for a product, write the '*'"

#endif
