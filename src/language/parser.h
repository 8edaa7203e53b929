// Text to trees, whose names are not checked yet.
#ifndef LANGUAGE_PARSER_H
#define LANGUAGE_PARSER_H

#include "language/syntax.h"

Statements parse_statements(Syntax *syntax, const Source *const *sources, size_t count);
Expr *parse_expression(Syntax *syntax, const Source *source);

#define DELAYS_REFUSED                                                                             \
    "delays are not offered: an equation cannot read a value at an earlier time\na chain of "      \
    "states approximates a delay, and an event can have one; for a product, write the '*'"

#endif
