// Refuses the token at which the parser is stuck, and says what was probably meant.
#ifndef LANGUAGE_SYNTAX_ERRORS_H
#define LANGUAGE_SYNTAX_ERRORS_H

#include "language/parser_state.h"

noreturn void refuse_token(const Parser *p, const char *expected, const char *hint);
// Where a value has ended, and an operator or `expected` was due.
noreturn void refuse_after_value(const Parser *p, const char *expected);
// Where the '=' after `left` was due. `otherwise` is the hint if no usual slip fits.
noreturn void refuse_after_left_side(const Parser *p, const Expr *left, const char *otherwise);

#endif
