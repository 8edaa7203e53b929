// The switches whose g is so far from a straight line that samples could miss what it does. Their
// formulas are copied into a small graph, with the slope of each along the solution.
#ifndef SOLVER_SWITCHES_SWITCH_GRAPH_H
#define SOLVER_SWITCHES_SWITCH_GRAPH_H

#include "solver/system/system.h"

// The time, a state or a parameter.
typedef struct {
    const double *source; // in the system
    NodeId value, slope;  // a parameter has no slope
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

// Among the switches that depend on the state, or among the others. NULL if there are none.
SwitchGraph *switch_graph_create(Arena *arena, const System *system, const SystemCode *code,
                                 bool on_state);

#endif
