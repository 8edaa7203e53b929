// A model's statements, with every name declared and every use checked. Nothing here depends on
// the parameters' values, so one of these serves all the runs of a sweep.
#ifndef LANGUAGE_EQUATIONS_H
#define LANGUAGE_EQUATIONS_H

#include "language/syntax.h"

typedef struct {
    Syntax syntax;
    Statements statements; // of states and helpers, in the order written
    LIST(Symbol *) parameters, variables, tables;
} Equations;

Equations *equations_create(Arena *arena);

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
