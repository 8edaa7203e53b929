// A switch changes where its function g crosses zero. A few samples show all that a nearly straight
// g does, but not one such as sin(100 x). The formulas of such *curved* switches are copied into a
// small graph, with the slope of each along the solution, for enclosure.h to bound.
#ifndef CODE_SWITCH_GRAPH_H
#define CODE_SWITCH_GRAPH_H

#include "code/cone.h"

// Where the values of the leaves are kept during a run.
typedef struct {
    const double *time, *states, *parameters;
} LeafValues;

// The time, a state or a parameter.
typedef struct {
    const double *source;
    NodeId value, slope; // a parameter has no slope
} SwitchInput;

typedef struct {
    NodeId g, slope; // 0 for a switch that is left out
} SwitchNodes;

typedef struct {
    // The inputs come first, and the user gives their values. Then come the nodes for each g, and
    // then those that only the slopes need.
    Graph graph;
    NodeId first_for_g, first_for_slope;
    LIST(SwitchInput) inputs;
    SwitchNodes *of_switch;
} SwitchGraph;

// The g under a HOLD node.
static inline NodeId switch_formula(const Graph *graph, NodeId hold) {
    return graph_at(graph, graph_at(graph, hold)->operand[0])->operand[0];
}

// `holds` has the HOLD node of every switch. A wanted one counts as curved unless its g is a
// polynomial in the time and the states, of degree up to `highest_plain`. NULL if none is curved.
SwitchGraph *switch_graph_create(Arena *arena, const Graph *graph, NodeList holds,
                                 const bool *is_wanted, int highest_plain, LeafValues leaves);

#endif
