// Where formulas can have no value: their denominators, and their roots and logarithms.
#ifndef CODE_HAZARDS_H
#define CODE_HAZARDS_H

#include "code/cone.h"

typedef struct {
    NodeList denominators;     // split into factors, without those that are constant in a step
    LIST(uint32_t) restricted; // the states that occur in those, or under a root or logarithm
    bool may_need_limits;      // some operation may meet 0/0, or zero times infinity
} Hazards;

// `others` are formulas whose poles do not matter, such as helpers that are only shown. This also
// flags as JUMPS the kinks that a division turns into jumps.
Hazards hazards_find(Graph *graph, const NodeId *rates, size_t count, const NodeId *others,
                     size_t other_count);

#endif
