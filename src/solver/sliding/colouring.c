#include "solver/sliding/colouring.h"

static void find_reach(Surfaces *s, Surface *surface) {
    const SystemGraph *formulas = &s->code->formulas;
    surface->reach.count = 0;
    for (size_t m = 0; m < surface->members.count; m++) {
        const size_t i = surface->members.items[m].index;
        if (s->reach_of_switch[i].count == 0 && s->system->switches[i].feeds_derivative)
            s->reach_of_switch[i] = reach_of(s->arena, formulas->graph, formulas->switches.items[i],
                                             formulas->rates, s->system->size);
        for (size_t e = 0; e < s->reach_of_switch[i].count; e++) {
            const uint32_t rate = s->reach_of_switch[i].items[e];
            if (s->owner[rate] != surface)
                PUSH(s->arena, surface->reach, rate);
            s->owner[rate] = surface;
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
    if (!s->owner) {
        s->owner = NEW(s->arena, const Surface *, n);
        s->reach_of_switch = NEW(s->arena, Reach, s->system->switch_count);
    }
    RESERVE(s->arena, s->jumps, count * n);
    memset(s->jumps.items, 0, count * n * sizeof(double));
    memset((void *)s->owner, 0, n * sizeof(const Surface *));
    for (Surface *surface = s->list.items; surface < s->list.items + count; surface++) {
        find_reach(s, surface);
        surface->colour = SIZE_MAX;
    }
    for (s->colours = s->coloured = 0; s->coloured < count; s->colours++) {
        memset((void *)s->owner, 0, n * sizeof(const Surface *));
        for (Surface *surface = s->list.items; surface < s->list.items + count; surface++) {
            if (surface->colour == SIZE_MAX && claim_reach(s, surface)) {
                surface->colour = s->colours;
                s->coloured++;
            }
        }
    }
}
