// A forcing such as exp(-(t - 5)^2/1e-6) can rise and fall between a method's samples. This lists,
// once for a model, the *suspects*: the operations in the rates that could do so as time moves on.
// solver/guards/forcing.h then watches them in each step.
//
// A state with a constant rate, as in s' = 1, counts as time. In a strict plan every state does.
#ifndef CODE_FORCING_PLAN_H
#define CODE_FORCING_PLAN_H

#include "code/cone.h"

// A high power makes a narrow pulse of a wave, as in sin(t)^100. Up to this power, the crest is
// still wide enough for a sample to see.
#define HARMLESS_DEGREE 16

typedef struct ForcingPlan {
    NodeList suspects;     // in the order of `for_rates`
    NodeList for_suspects; // the nodes that these need
    LIST(uint32_t) forced; // the roots that contain a suspect
    NodeList for_rates;    // the nodes that those need
    LIST(uint32_t) moving; // the states that count as time
    bool reads_frozen;     // the suspects depend on other states too
    bool is_uniform;       // each suspect is a wave or an exponential of something linear in time
} ForcingPlan;

// The roots are the formulas to be watched: usually the rates themselves.
const ForcingPlan *forcing_plan(Arena *arena, const Graph *graph, const NodeId *rates, size_t size,
                                const NodeId *roots, size_t root_count, bool strict);

#endif
