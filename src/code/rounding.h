// Running error analysis on a graph: each value at a point, and how much of it may be rounding.
#ifndef CODE_ROUNDING_H
#define CODE_ROUNDING_H

#include "code/cone.h"

typedef struct {
    double value;
    double error; // a first-order bound, from every operation's rounding and that of the states
    // Its size if no sum in it cancelled: |a| + |b| for a - b. The result of a function, or of a
    // division by a changing value, counts as a single term.
    double terms;
} Rounded;

typedef struct {
    double time;
    const double *states, *parameters;
    const double *modes; // of the switches; NULL releases them all
    bool is_exact;       // the time and the states bring no rounding of their own
} GraphPoint;

// `values` is indexed by node, and must already have those of this node's operands.
Rounded rounded_node(const Graph *graph, NodeId id, const GraphPoint *point, const Rounded *values);
void rounded_evaluate(const Graph *graph, NodeList nodes, const GraphPoint *point, Rounded *values);

// Follows a NaN or an infinity at `root` back to the node that made it.
NodeId rounded_fault(const Graph *graph, NodeId root, const Rounded *values);

#endif
