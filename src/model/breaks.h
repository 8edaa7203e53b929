// Where a formula stops being smooth, or wakes from being next to nothing. Samples alone could pass
// over a short pulse that lies between two such places.
#ifndef MODEL_BREAKS_H
#define MODEL_BREAKS_H

#include "code/graph.h"
#include "solver/system/system.h"

_Static_assert(OP_PIECE - OP_NEGATIVE == SWITCH_PIECE, "the two lists must be in the same order");

static inline SwitchKind switch_kind_of(const Node *step_function) {
    return (SwitchKind)(step_function->op - OP_NEGATIVE);
}

// It lies where a switch of this kind on g - level changes.
typedef struct {
    NodeId g;
    SwitchKind kind;
    double level;
    const Table *table; // for SWITCH_PIECE
} Break;

typedef LIST(Break) Breaks;

Breaks breaks_find(const Graph *graph, const NodeId *roots, size_t count);

#endif
