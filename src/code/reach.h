// Which formulas a switch is in.
#ifndef CODE_REACH_H
#define CODE_REACH_H

#include "code/cone.h"

typedef LIST(uint32_t) Reach;

typedef struct {
    bool is_known;
    Reach rates, switches; // their places in the lists that were given
} SwitchReach;

// For the switch whose HOLD node is switches[index]. It takes one pass over the graph.
SwitchReach switch_reach(Arena *arena, const Graph *graph, NodeList switches, size_t index,
                         const NodeId *rates, size_t rate_count);

#endif
