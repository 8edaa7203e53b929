// Turns expressions into terms: functions inlined, sums written out, helpers followed.
//
// With a graph, the result is a node of it. Without one, parameters stand for their values and
// the result must be a number; that is how indices, settings and initial values are evaluated.
#ifndef MODEL_EXPAND_H
#define MODEL_EXPAND_H

#include "code/graph.h"
#include "model/layout.h"

// The value of an index or an argument; innermost first.
typedef struct Binding {
    const Symbol *symbol;
    Term value;
    const struct Binding *outer;
} Binding;

typedef struct {
    Term value;
    uint32_t begun;    // in this attempt
    uint32_t finished; // in this epoch
} Memo;

struct Expander {
    Arena *arena;
    const Layout *layout;
    Graph *graph;                   // or NULL
    Expander *constants;            // for indices and ranges; itself if there is no graph
    const Formula *const *formulas; // of the parameters, if there is no graph
    // By parameter: whether an index or a range depends on it. The constants set these marks,
    // and the graph takes a marked parameter as a number. May be NULL.
    bool *structural;

    Memo *values, *rates, *parameters; // by element, by state and by parameter
    uint32_t epoch, attempt;
    uint32_t postponed; // the helper that lay too deep, if that is why the attempt was refused
    const struct Frame *frames; // the definitions being expanded, innermost first
    int depth;
    double work; // terms visited
};

// For the elements that the layout has so far.
void expander_create(Arena *arena, Expander *expander, const Layout *layout, Graph *graph,
                     Expander *constants);
// Forgets every value, as new formulas demand.
void expander_reset(Expander *expander, const Formula *const *formulas);

// Forgets the definitions that a refusal left half expanded.
void expander_retry(Expander *x);

Term expand(Expander *x, const Expr *expr, const Binding *bindings);
Term expand_element(Expander *x, uint32_t id);
// The same for a helper in a graph, at the end of however long a chain.
void expand_helper(Expander *x, uint32_t id);
// A state's derivative.
Term expand_rate(Expander *x, uint32_t id);
Term expand_parameter(Expander *x, size_t parameter);
// With the names of the array's indices bound to the element's.
Term expand_for_element(Expander *x, const Expr *expr, const Element *element);
// 1 where the term is not zero, and 0 where it is.
Term expand_truth(Expander *x, Term term);
// The element that a variable's name refers to, after as many of its primes as name states.
uint32_t expand_reference(Expander *x, const Expr *name, const Binding *bindings, int *primes_left);

// Indices and ranges, in ranges.c.

void expand_subscripts(Expander *x, const Expr *name, const Binding *bindings,
                       int subscript[MAX_RANK]);
// How many times the ranges go round; an estimate once that is past any limit.
double expand_count(Expander *x, const Ranges *ranges, const Binding *bindings);
void expand_each(Expander *x, const Ranges *ranges,
                 void (*visit)(void *context, const Binding *indices, const int index[MAX_RANK]),
                 void *context);
Term expand_sum(Expander *x, const Expr *sum, const Binding *bindings);

// How far the expander had come at some moment.
typedef struct {
    double work, nodes;
} Progress;

Progress expander_progress(const Expander *x);
// Refuses if the work since `start`, being this share of a task, shows that the whole cannot fit.
void expander_project(const Expander *x, Progress start, double share, Place place);

// Long sums are added in halves: more accurate, and their derivatives grow as n log n, not n^2.
enum { LONGEST_PLAIN_SUM = 16 };

#endif
