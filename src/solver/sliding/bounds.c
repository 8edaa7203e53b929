#include "solver/sliding/bounds.h"

void bounds_start(Arena *arena, Bounds *bounds, size_t size, const bool *nonnegative) {
    if (!bounds->state)
        *bounds = (Bounds){size, NEW(arena, uint8_t, size), .rate = NEW(arena, double, size)};
    for (size_t i = 0; (nonnegative || bounds->count > 0) && i < size; i++)
        bounds_enter(bounds, i, nonnegative && nonnegative[i] ? BOUND_FREE : BOUND_NONE);
}

void bounds_enter(Bounds *bounds, size_t i, BoundState state) {
    const BoundState before = bounds->state[i];
    bounds->count += (size_t)(state != BOUND_NONE) - (before != BOUND_NONE);
    bounds->sliding += (size_t)(state == BOUND_SLIDING) - (before == BOUND_SLIDING);
    bounds->projected += (size_t)(state == BOUND_PROJECTED) - (before == BOUND_PROJECTED);
    bounds->state[i] = (uint8_t)state;
}
