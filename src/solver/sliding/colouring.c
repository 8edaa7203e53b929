#include "solver/sliding/colouring.h"

static void find_reach(Surfaces *s, Surface *surface) {
    surface->reach.count = 0;
    for (size_t m = 0; m < surface->members.count; m++) {
        const Reach rates = surfaces_reach_of(s, surface->members.items[m].index)->rates;
        for (const uint32_t *rate = rates.items; rate < rates.items + rates.count; rate++) {
            if (s->owner[*rate] != surface)
                PUSH(s->arena, surface->reach, *rate);
            s->owner[*rate] = surface;
        }
    }
}

// Returns whether the surface could join those that own rates so far.
static bool claim_reach(Surfaces *s, const Surface *surface) {
    for (size_t e = 0; e < surface->reach.count; e++)
        if (s->owner[surface->reach.items[e]])
            return false;
    for (size_t e = 0; e < surface->reach.count; e++)
        s->owner[surface->reach.items[e]] = surface;
    return true;
}

void colouring_update(Surfaces *s) {
    const size_t n = s->system->size, count = s->list.count;
    if (s->coloured == count)
        return;
    if (!s->owner)
        s->owner = NEW(s->arena, const Surface *, n);
    RESERVE(s->arena, s->jumps, count * n);
    memset(s->jumps.items, 0, count * n * sizeof(double));
    memset((void *)s->owner, 0, n * sizeof(const Surface *));
    FOR_EACH_SURFACE(surface, s) {
        find_reach(s, surface);
        surface->colour = SIZE_MAX;
    }
    for (s->colours = s->coloured = 0; s->coloured < count; s->colours++) {
        memset((void *)s->owner, 0, n * sizeof(const Surface *));
        FOR_EACH_SURFACE(surface, s) {
            if (surface->colour == SIZE_MAX && claim_reach(s, surface)) {
                surface->colour = s->colours;
                s->coloured++;
            }
        }
    }
}
