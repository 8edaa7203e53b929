// With several surfaces, whether one slides depends on which others do: a block that sticks changes
// the force on its neighbour. That is a linear complementarity problem. As in Murty's method, we
// guess a side for each surface, and change those that the resulting motion contradicts.
#include "solver/switches/slide.h"

#include "solver/switches/candidates.h"
#include "solver/switches/margins.h"

// Changing all at once is quick, but may go round in a circle. Changing only the first cannot,
// where the solution is unique.
enum { ROUNDS_CHANGING_ALL = 8, ROUNDS_PER_SURFACE = 20 };

static Side next_side(const Surface *surface, double direction) {
    const SideSpeeds v = side_speeds(surface, direction);
    const bool attracts = v.below > v.above;
    if (surface->side == SIDE_SLIDING)
        return attracts && v.below >= -v.noise && v.above <= v.noise ? SIDE_SLIDING
               : v.below + v.above > 0                               ? SIDE_ABOVE
                                                                     : SIDE_BELOW;
    const double outward = surface->side * direction * surface->speed;
    return outward > 0   ? surface->side
           : attracts    ? SIDE_SLIDING
           : outward < 0 ? (Side)-surface->side
                         : surface->side;
}

// As v' = sign(v) does at v = 0, from where the solution may go either way, or wait.
static bool repels(const Surface *surface, double direction) {
    const SideSpeeds v = side_speeds(surface, direction);
    return surface->side == SIDE_SLIDING && v.below < -v.noise && v.above > v.noise;
}

// Only a listed state can be pushed down: any other has a bound because it provably cannot.
static bool can_slide_at_zero(const Workspace *w, size_t i, const double *y) {
    return w->settings->nonnegative && w->settings->nonnegative[i] && y[i] == 0 &&
           w->field.bounds.state[i] != BOUND_PROJECTED;
}

// Returns whether any has changed.
static bool settle_bounds(Workspace *w, const double *y) {
    Bounds *bounds = &w->field.bounds;
    bool changes = false;
    for (size_t i = 0; bounds->count > 0 && i < bounds->size; i++) {
        const bool slides = can_slide_at_zero(w, i, y) && w->direction * bounds->rate[i] < 0;
        if (slides != (bounds->state[i] == BOUND_SLIDING)) {
            bounds_enter(bounds, i, slides ? BOUND_SLIDING : BOUND_FREE);
            changes = true;
        }
    }
    return changes;
}

// False if no choice of sides is the only one.
static bool choose_sides(Workspace *w, double t, const double *y) {
    Surfaces *s = &w->field.surfaces;
    for (size_t round = 0; round < ROUNDS_CHANGING_ALL + ROUNDS_PER_SURFACE * s->list.count;
         round++) {
        memcpy(w->system->y, y, w->system->size * sizeof *y);
        field_evaluate(&w->field, t);
        bool changes = settle_bounds(w, y);
        for (Surface *surface = s->list.items; surface < s->list.items + s->list.count; surface++) {
            const Side side = next_side(surface, w->direction);
            if (repels(surface, w->direction))
                return false;
            if (side == surface->side || (changes && round >= ROUNDS_CHANGING_ALL))
                continue;
            surface_take_side(s, surface, surface->side = side);
            changes = true;
        }
        if (!changes)
            return true;
    }
    return s->list.count == 0;
}

// In if(v == 0 and abs(F) < 3, 0, F - 2*sign(v)), the model says for itself how the block sticks,
// and that must not be overruled.
static bool rests_by_own_rule(const Switches *switches, const Surface *surface, double t) {
    const System *system = switches->system;
    bool has_rule = false;
    for (size_t m = 0; m < surface->members.count; m++) {
        const size_t i = surface->members.items[m].index;
        has_rule |= system->switches[i].kind == SWITCH_ZERO &&
                    system->switches[i].feeds_derivative && system->g[i] == 0;
    }
    if (has_rule)
        system->evaluate(system->context, t);
    return has_rule && surface_dot(surface, system->f) + surface->drift == 0;
}

// Gives a surface's switches the states that go with its side. Returns whether it slides.
static bool commit(Switches *switches, const Surface *surface, double t) {
    const System *system = switches->system;
    const SwitchRecord *lead = &switches->record[surface->members.items->index];
    // A switch that keeps crossing against the flow does so by the steps' error, near a tangent.
    const bool must_move = surface->first_side == SIDE_SLIDING ||
                           (lead->rapid_changes >= SUSPICIOUSLY_RAPID && surface->pull != 0 &&
                            surface->side != surface->first_side);
    const bool rests = surface->side == SIDE_SLIDING ? rests_by_own_rule(switches, surface, t)
                                                     : must_move && surface->speed == 0;
    for (size_t m = 0; m < surface->members.count; m++) {
        const SurfaceMember *member = &surface->members.items[m];
        const size_t i = member->index;
        SwitchRecord *record = &switches->record[i];
        const double distance = fabs(system->g[i] - member->root) + member->noise;
        const Side side = (Side)(member->orientation * surface->side);
        if (surface->side != SIDE_SLIDING && !must_move) {
            switch_enter(switches, i, record->state, record->branch); // an ordinary crossing
            continue;
        }
        record->hysteresis = 0;
        record->instant.distance = distance;
        if (side != SIDE_SLIDING && !rests)
            switch_count_as(record, -side * distance, side);
        switch_enter(switches, i,
                     rests                  ? HELD
                     : side == SIDE_SLIDING ? SLIDING
                                            : LEAVING,
                     branch_beside(&system->switches[i], member->root, side));
    }
    return surface->side == SIDE_SLIDING && !rests;
}

// Commits them all, and keeps those that slide. The others go to the back, with their memory.
static void keep_sliding(Switches *switches, double t) {
    Surfaces *s = &switches->workspace->field.surfaces;
    size_t count = 0;
    for (size_t j = 0; j < s->list.count; j++) {
        const Surface surface = s->list.items[j];
        if (commit(switches, &surface, t)) {
            s->list.items[j] = s->list.items[count];
            s->list.items[count++] = surface;
        }
    }
    s->list.count = count;
}

SlideResult slide_settle(Switches *switches, double t, double *y, double nudge) {
    Workspace *w = switches->workspace;
    Surfaces *s = &w->field.surfaces;
    const bool was_sliding = switches->in_state[SLIDING] + w->field.bounds.sliding > 0;
    candidates_gather(switches, t, y, nudge);
    const bool has_candidates = s->list.count > 0;
    if (!has_candidates && !w->settings->nonnegative)
        return SLIDE_NOTHING;
    if (!choose_sides(w, t, y))
        return SLIDE_AMBIGUOUS;
    field_project(&w->field, t, y);
    switches_evaluate(switches, t, y);
    keep_sliding(switches, t);
    if (has_candidates && s->list.count == 0)
        switches_wake(switches, t, y);
    switches_settle(switches, t, y);
    if (s->list.count > 1 && !field_is_unique(&w->field, t))
        return SLIDE_AMBIGUOUS;
    return was_sliding || field_slides(&w->field) || switches->in_state[LEAVING] > 0
               ? SLIDE_SETTLED
               : SLIDE_NOTHING;
}
