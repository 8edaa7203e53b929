// Checks that a value is a number or several, and parses those that are written as formulas.
#ifndef PROBLEM_FORMULAS_H
#define PROBLEM_FORMULAS_H

#include "config/value.h"
#include "language/equations.h"

// `array` lends the names of its indices, and may be NULL.
void prepare_number(Equations *equations, const char *label, Value *value, const Symbol *array);
// A number, a list of them, a series, or the name of a table.
void prepare_times(Equations *equations, const char *label, Value *value);

// A prepared number as an expression, even if it was written without quotes.
const Expr *value_expression(Equations *equations, const Value *value);

// Says that `label` must be `wanted`, and what it is instead.
noreturn void refuse_kind(Arena *arena, const char *label, const Value *value, const char *wanted);

#endif
