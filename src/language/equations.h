// A model's statements, with every name declared and every use checked. Nothing here depends on
// the parameters' values, so one of these serves all the runs of a sweep.
#ifndef LANGUAGE_EQUATIONS_H
#define LANGUAGE_EQUATIONS_H

#include "language/syntax.h"

typedef struct {
    Syntax syntax;
    Statements statements; // of states and helpers, in the order written
    LIST(Symbol *) parameters, variables;
} Equations;

Equations *equations_create(Arena *arena);
// All parameters come before the statements.
void equations_add_parameter(Equations *equations, const char *name, Place place);
void equations_define(Equations *equations, const Source *const *sources, size_t count);

// The rest read text that refers to the model.

// `array` lends the names of its indices; it may be NULL.
const Expr *equations_expression(Equations *equations, const Source *source, const Symbol *array);
// An event's assignments to states and parameters.
Statements equations_assignments(Equations *equations, const Source *source);
// Checks the names in an expression that has been parsed already.
void equations_check(Equations *equations, Expr *expr, const Symbol *array);
void equations_check_statement(Equations *equations, const Statement *statement);

// A variable, a whole array, or one element of it.
typedef struct {
    const Symbol *symbol; // NULL if the name means none
    bool is_element;
    int subscript[MAX_RANK];
} Reference;

// Reads x, x', u, u_3, w_3_4, u[3] or w[3,4].
Reference equations_reference(const Equations *equations, const char *name);
// Reads only the form u_3, whatever else has that name.
Reference equations_element(const Equations *equations, const char *name);

// A hint for an unknown name, from the symbols of the kinds whose bits are set in `kinds`.
const char *equations_suggest(const Equations *equations, Arena *arena, const char *name,
                              unsigned kinds, const char *otherwise);

#endif
