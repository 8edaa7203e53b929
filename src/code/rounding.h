// Running error analysis on a graph: each value at a point, and how much of it may be rounding.
#ifndef CODE_ROUNDING_H
#define CODE_ROUNDING_H

#include "code/cone.h"

typedef struct {
    double value;
    double error; // a first-order bound, from every operation's rounding and that of the states
    double terms; // what it would be if no sum in it cancelled, short of a division or a function
} Rounded;

typedef struct {
    double time;
    const double *states, *parameters;
    const double *modes; // NULL lets every switch follow its g
    bool is_exact;       // the time and the states bring no rounding of their own
} GraphPoint;

// `values` is by node, and must hold those of this node's operands.
Rounded rounded_node(const Graph *graph, NodeId id, const GraphPoint *point, const Rounded *values);
void rounded_evaluate(const Graph *graph, NodeList nodes, const GraphPoint *point, Rounded *values);

// The node, at or under `root`, that first had no finite value.
NodeId rounded_fault(const Graph *graph, NodeId root, const Rounded *values);

#endif
