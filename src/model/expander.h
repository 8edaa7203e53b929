// The state of an expansion: what it remembers, how large it has grown, and why it may be refused.
#ifndef MODEL_EXPANDER_H
#define MODEL_EXPANDER_H

#include "code/graph.h"
#include "model/layout.h"
#include "model/nudge.h"

typedef struct {
    Term value;
    uint32_t begun;    // in this attempt
    uint32_t finished; // in this epoch
} Memo;

// A definition that is being expanded.
typedef struct Frame {
    Memo *memo;
    const Symbol *symbol;
    const Element *element; // NULL for a parameter
    const struct Frame *outer;
    bool is_initial_value;
} Frame;

// The start of a run, where time and the states have values too.
typedef struct {
    double t;
    double (*initial_value)(void *context, size_t state); // which may expand formulas in turn
    void *context;
} Start;

typedef struct Expander Expander;

struct Expander {
    Arena *arena;
    const Layout *layout;
    Graph *graph;                   // or NULL
    Expander *constants;            // for indices and ranges; itself if there is no graph
    const Formula *const *formulas; // of the parameters, if there is no graph
    const Start *start;             // or NULL; only if there is no graph
    // By parameter: whether an index or a range depends on it. The constants set these marks,
    // and the graph takes a marked parameter as a number. May be NULL.
    bool *structural;
    LIST(size_t) marked; // the parameters that this expander has marked

    Place reading; // the name of the variable last reached, for a circle of initial values

    Memo *values, *rates, *parameters; // by element, by state and by parameter
    uint32_t epoch;                    // goes up with each reset, which makes every memo stale
    uint32_t attempt;                  // goes up with each retry too
    uint32_t postponed;  // the helper that lay too deep, if that is why the attempt was refused
    const Frame *frames; // the definitions being expanded, innermost first
    Nudge nudge;         // of every named number, while a limit is being taken
    int depth;
    double work; // terms visited
};

// For the elements that the layout has so far.
void expander_create(Arena *arena, Expander *expander, const Layout *layout, Graph *graph,
                     Expander *constants);
// The same for the values at `start`, which must outlive it.
void expander_create_at_start(Arena *arena, Expander *expander, Expander *constants,
                              const Start *start);
// Forgets every value, as new formulas demand.
void expander_reset(Expander *expander, const Formula *const *formulas);

// Forgets the definitions that a refusal left half expanded.
void expander_retry(Expander *x);

// How far the expander had come at some moment.
typedef struct {
    double work, nodes;
} Progress;

Progress expander_progress(const Expander *x);
// Refuses if the work since `start`, being this share of a task, shows that the whole cannot fit.
void expander_project(const Expander *x, Progress start, double share, Place place);

noreturn void expander_refuse_depth(const Expander *x, Place place);
noreturn void expander_refuse_circle(const Expander *x, const Frame *again, Place place);
noreturn void expander_refuse_varying(const Expander *x, const Expr *name);
noreturn void expander_refuse_missing(const Expander *x, const Expr *name,
                                      const int subscript[MAX_RANK]);

#endif
