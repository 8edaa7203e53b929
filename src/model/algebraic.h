// Which states are the unknowns of algebraic equations, and which equation fixes each.
#ifndef MODEL_ALGEBRAIC_H
#define MODEL_ALGEBRAIC_H

#include "code/pattern.h"
#include "model/layout.h"

// By state; NULL if there is none.
const bool *algebraic_find(Arena *arena, const Layout *layout);
// By state: for an algebraic equation an unknown that it holds, each a different one, and its own
// where that can be; for a differential one, itself. Refuses a system with no such matching, as
// being of higher index.
const uint32_t *algebraic_match(Arena *arena, const Layout *layout, const bool *algebraic,
                                const Pattern *pattern);

#endif
