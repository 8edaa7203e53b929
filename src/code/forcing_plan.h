// Which parts of the rates could do something between a method's samples that the samples do not
// show, as time moves on. A state whose rate is fixed counts as time; in a strict plan, every
// state.
#ifndef CODE_FORCING_PLAN_H
#define CODE_FORCING_PLAN_H

#include "code/cone.h"

// Up to this power, the crest of a wave is still wide enough for a sample to see.
#define HARMLESS_DEGREE 16

typedef struct ForcingPlan {
    NodeList suspects;     // in the order of `for_rates`
    NodeList for_suspects; // the nodes that these need
    LIST(uint32_t) forced; // the states whose rates hold a suspect
    NodeList for_rates;    // the nodes that those need
    LIST(uint32_t) moving; // the states that count as time
    bool reads_frozen;     // the suspects depend on other states too
    bool is_uniform;       // each suspect is a wave or an exponential of something linear in time
} ForcingPlan;

const ForcingPlan *forcing_plan(Arena *arena, const Graph *graph, const NodeId *rates, size_t size,
                                bool strict);

#endif
