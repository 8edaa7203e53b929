// Text to statements: what each left side defines, and by which expression. Names are not checked
// yet.
#ifndef LANGUAGE_STATEMENTS_H
#define LANGUAGE_STATEMENTS_H

#include "language/syntax.h"

// The sources are read as the lines of one text.
Statements parse_statements(Syntax *syntax, const Source *const *sources, size_t count);

#endif
