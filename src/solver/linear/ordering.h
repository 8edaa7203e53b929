// Reverse Cuthill-McKee: number the states outward from a far corner of their graph.
#ifndef SOLVER_LINEAR_ORDERING_H
#define SOLVER_LINEAR_ORDERING_H

#include "base/arena.h"
#include "code/pattern.h"

// Each state's place in the reverse Cuthill-McKee order, which keeps coupled states close.
uint32_t *narrow_ordering(Arena *arena, const Pattern *pattern);

#endif
