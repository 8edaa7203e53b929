// Turns expressions into terms: functions inlined, sums written out, helpers followed.
//
// With a graph, the result is a node of it. Without one, parameters stand for their values and
// the result must be a number; that is how indices and settings are evaluated. Initial values are
// too, by an expander for which time and the states have their values at the start.
#ifndef MODEL_EXPAND_H
#define MODEL_EXPAND_H

#include "model/expander.h"

// The value of an index or an argument; innermost first.
typedef struct Binding {
    const Symbol *symbol;
    Term value;
    const struct Binding *outer;
    const double *nudged; // an argument's value under the nudge that it was bound under; or NULL
} Binding;

Term expand(Expander *x, const Expr *expr, const Binding *bindings);
Term expand_element(Expander *x, uint32_t id);
// A state's derivative, or the residual of its algebraic equation.
Term expand_rate(Expander *x, uint32_t id);
Term expand_parameter(Expander *x, size_t parameter);
// With the names of the array's indices bound to the element's.
Term expand_for_element(Expander *x, const Expr *expr, const Element *element);
// 1 where the term is not zero, and 0 where it is.
Term expand_truth(Expander *x, Term term);
// The element that a variable's name refers to, after as many of its primes as name states.
uint32_t expand_reference(Expander *x, const Expr *name, const Binding *bindings, int *primes_left);

// Refuses a constant that is not whole.
double expand_whole(Expander *x, const Expr *expr, const Binding *bindings);
// The same, within the limit of an index.
int expand_index(Expander *x, const Expr *expr, const Binding *bindings);
void expand_subscripts(Expander *x, const Expr *name, const Binding *bindings,
                       int subscript[MAX_RANK]);

#endif
