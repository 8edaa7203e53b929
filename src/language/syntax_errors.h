// Refuses the token at which the parser is stuck, and says what was probably meant.
#ifndef LANGUAGE_SYNTAX_ERRORS_H
#define LANGUAGE_SYNTAX_ERRORS_H

#include "language/parser_state.h"

noreturn void refuse_token(const Parser *p, const char *expected, const char *hint);
// Where a value has ended, and an operator or `expected` was due.
noreturn void refuse_after_value(const Parser *p, const char *expected);

#endif
