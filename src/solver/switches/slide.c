// With several surfaces, whether one slides depends on which others do: a block that sticks changes
// the force on its neighbour. That is a linear complementarity problem. As in Murty's method, we
// guess a side for each surface, and change those that the resulting motion contradicts.
#include "solver/switches/slide.h"

#include "solver/switches/candidates.h"
#include "solver/switches/margins.h"

// Changing all at once is quick, but may go round in a circle. Changing only the first cannot,
// where the solution is unique.
enum { ROUNDS_CHANGING_ALL = 8, ROUNDS_PER_SURFACE = 20 };

// Where g stands still on one side, sliding is as good as staying. It is preferred at first, but
// among dependent surfaces that can go round in a circle.
static Side next_side(const Surface *surface, double direction, bool prefers_sliding) {
    const SideSpeeds v = side_speeds(surface, direction);
    const bool attracts = v.below > v.above;
    if (surface->is_redundant && surface_is_moving(surface))
        return direction * surface->speed > 0 ? SIDE_ABOVE : SIDE_BELOW;
    if (surface->is_at_rest && surface->side != SIDE_SLIDING && !(v.below * v.above > 0))
        return v.below > 0 && v.above < 0 ? SIDE_SLIDING : surface->side;
    if (surface->side == SIDE_SLIDING)
        return attracts && v.below >= -v.noise && v.above <= v.noise ? SIDE_SLIDING
               : v.below + v.above > 0                               ? SIDE_ABOVE
                                                                     : SIDE_BELOW;
    const double outward = (int)surface->side * direction * surface->speed;
    if (outward > 0 || (outward == 0 && !prefers_sliding))
        return surface->side;
    return attracts ? SIDE_SLIDING : outward < 0 ? (Side)-surface->side : surface->side;
}

// As v' = sign(v) does at v = 0, from where the solution may go either way, or wait.
static bool repels(const Surface *surface, double direction) {
    const SideSpeeds v = side_speeds(surface, direction);
    return surface->side == SIDE_SLIDING && v.below < -v.noise && v.above > v.noise;
}

// Only a state listed in `nonnegative` can be held at zero. Any other has its bound from guards.c,
// which has proved that its rate at zero is not negative.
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
        field_evaluate_at(&w->field, t, y);
        bool changes = settle_bounds(w, y);
        FOR_EACH_SURFACE(surface, s) {
            const Side side = next_side(surface, w->direction, round < ROUNDS_CHANGING_ALL);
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

static bool is_tangent(const Surface *surface, const System *system, double t) {
    system->evaluate(system->context, t);
    return normal_dot(&surface->normal, system->f) + surface->normal.drift == 0;
}

// In if(v == 0 and abs(F) < 3, 0, F - 2*sign(v)), or if(v > 0, ..., if(v < 0, ..., 0)), the model
// says for itself how the block sticks, and that must not be overruled. We know such a rule by its
// keeping g exactly still, and not only because the force happens to be zero at this point.
static bool rests_by_own_rule(const Switches *switches, const Surface *surface, double t,
                              const double *y, double nudge) {
    System *system = switches->system;
    bool has_rule = false;
    for (size_t m = 1; m < surface->members.count; m++) {
        const SurfaceMember *member = &surface->members.items[m];
        has_rule |= !system->switches[member->index].is_kink && system->g[member->index] == 0 &&
                    (member->mode[0] != member->mode[1] || member->mode[2] != member->mode[1]);
    }
    if (!has_rule || !is_tangent(surface, system, t))
        return false;
    workspace_perturb(switches->workspace, system->y, y);
    for (size_t e = 0; e < surface->normal.entries.count; e++)
        system->y[surface->normal.entries.items[e].state] =
            y[surface->normal.entries.items[e].state];
    const bool stays = is_tangent(surface, system, t + nudge);
    switches_evaluate(switches, t, y);
    return stays;
}

// Near a tangent, the error of the steps can carry g across again and again against the flow. And
// sign(0) would stay 0 until g is found to have moved. Such a switch is put on the side that the
// flow has chosen, as one is that stops sliding.
static bool must_move(const Switches *switches, const Surface *surface) {
    const SwitchRecord *lead = &switches->record[surface->members.items->index];
    const SideSpeeds v = side_speeds(surface, 1);
    if (surface->first_side == SIDE_SLIDING || (surface->is_at_rest && v.below * v.above > 0))
        return true;
    return lead->rapid_changes >= SUSPICIOUSLY_RAPID && surface->pull != 0 &&
           surface->side != surface->first_side;
}

// Gives a surface's switches the states that go with its side. Returns whether it slides.
static bool commit(Switches *switches, const Surface *surface, bool rests) {
    const System *system = switches->system;
    const bool crosses = surface->side != SIDE_SLIDING && !must_move(switches, surface);
    rests |= surface->side != SIDE_SLIDING && surface->speed == 0;
    for (size_t m = 0; m < surface->members.count; m++) {
        const SurfaceMember *member = &surface->members.items[m];
        const size_t i = member->index;
        SwitchRecord *record = &switches->record[i];
        const double distance = fabs(system->g[i] - member->root) + member->noise;
        const Side side = (Side)(member->orientation * surface->side);
        if (crosses) {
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

SlideResult slide_settle(Switches *switches, double t, double *y, double nudge) {
    Workspace *w = switches->workspace;
    Surfaces *s = &w->field.surfaces;
    const bool was_sliding = switches->in_state[SLIDING] + w->field.bounds.sliding > 0;
    candidates_gather(switches, t, y, nudge);
    const bool has_candidates = s->list.count > 0;
    if (!has_candidates && !w->settings->nonnegative)
        return SLIDE_NOTHING;
    candidates_free_dependents(switches);
    if (!choose_sides(w, t, y))
        return SLIDE_AMBIGUOUS;
    field_project(&w->field, t, y);
    switches_evaluate(switches, t, y);
    for (size_t j = s->list.count; j-- > 0;) {
        Surface *surface = &s->list.items[j];
        if (!commit(switches, surface,
                    surface->side == SIDE_SLIDING &&
                        rests_by_own_rule(switches, surface, t, y, nudge)))
            surfaces_remove(s, surface);
    }
    if (has_candidates && s->list.count == 0)
        switches_wake(switches, t, y);
    switches_settle(switches, t, y);
    if (!field_is_unique(&w->field, t, y, false))
        return SLIDE_AMBIGUOUS;
    return was_sliding || field_slides(&w->field) || switches->in_state[LEAVING] > 0
               ? SLIDE_SETTLED
               : SLIDE_NOTHING;
}
