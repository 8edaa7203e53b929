// Equations compiled for given values of the parameters that shape them. A model is not changed
// by running it, so threads can share one; each needs an evaluator of its own.
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "code/compiler.h"
#include "model/expand.h"
#include "solver/system/system.h"

typedef struct {
    const Expr *condition; // NULL for an event at listed times
    Statements assignments;
    const Expr *delay, *priority; // or NULL
} EventRule;

// A value wanted for output: an element, or a formula in t for that element.
typedef struct {
    uint32_t element;
    const Expr *formula;
    bool is_summarised; // so the solver must find its switches
} Probe;

typedef struct {
    Place place; // of the equations, for faults that lie in no one of them
    const EventRule *events;
    size_t event_count;
    const Probe *probes;
    size_t probe_count;
    size_t probes_wanted; // the rest are only checked
    bool jacobian, time_slope;
    bool has_nonnegative;
    bool guarded; // some run has tolerances
} ModelRequest;

typedef struct {
    size_t first;                // among the model's assignments
    NodeList parts[EVENT_PARTS]; // empty for one that it lacks
    Program programs[EVENT_PARTS];
} EventCode;

typedef struct {
    Arena *arena;
    const Equations *equations;
    Layout layout;
    size_t size; // the number of states
    // By state: whether its rate is the residual of an algebraic equation that holds it. NULL if
    // none is.
    const bool *algebraic;
    bool has_nonnegative;
    bool *structural; // by parameter: whether another value needs another model
    Expander constants;

    Graph graph;
    NodeId *rates;
    const NodeId *entries;     // of the Jacobian, unless the model is large
    const NodeId *probe_nodes; // those wanted
    const NodeId *conditions;  // of the events
    size_t probe_count;
    Hazards hazards;
    Pattern pattern;
    NodeList holds; // of the switches
    Switch *switches;
    EventCode *events;
    LIST(Assignment) targets; // of all events
    size_t event_count, condition_count;

    RegisterFile file;
    ProgramInputs inputs;
    bool has_time_slope; // it was asked for, and some rate changes with t between switches
    Program prologue, rhs, jacobian, time_slope, denominators, probes;
    Program switching; // each switch's g, and then the condition of each event that has one
} Model;

// Finds the states, so that the caller can name them in its request.
Model *model_lay_out(Arena *arena, const Equations *equations, const Formula *const *parameters,
                     const Table *const *tables);
void model_compile(Model *model, const ModelRequest *request);

// The programs that the solver can build on.
SystemCode model_code(Model *model);

// The expression that a node came from.
static inline const Expr *model_origin(const Model *model, NodeId node) {
    return model->equations->syntax.expressions.items[graph_at(&model->graph, node)->origin];
}

#endif
