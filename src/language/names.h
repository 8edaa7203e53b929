// Checks that every name in an expression means something, and is used as what it is.
#ifndef LANGUAGE_NAMES_H
#define LANGUAGE_NAMES_H

#include "language/equations.h"

// `array` lends the names of its indices; it may be NULL.
const Expr *equations_expression(Equations *equations, const Source *source, const Symbol *array);
// An event's assignments to states and parameters.
Statements equations_assignments(Equations *equations, const Source *source);
// Checks the names in an expression that has been parsed already.
void equations_check(Equations *equations, Expr *expr, const Symbol *array);
void equations_check_statement(Equations *equations, const Statement *statement);

#endif
