// Rewrites formulas in cheaper forms. They differ from the originals only by rounding, unless the
// product of a term's fixed factors overflows or underflows.
//
// Models are full of terms like V*(k*x/K), where only x changes during a run. Here the fixed
// factors are gathered into one, which the prologue computes; and a value that several terms are
// divided by is inverted once. The arguments of switches stay as they were written.
#ifndef CODE_SIMPLIFY_H
#define CODE_SIMPLIFY_H

#include "code/graph.h"

// Returns a node for each of the roots.
NodeId *simplify(Graph *graph, const NodeId *roots, size_t root_count);

#endif
