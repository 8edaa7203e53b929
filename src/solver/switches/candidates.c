#include "solver/switches/candidates.h"

// A grid may start with thousands of cells on a root, and each surface that is tried costs a
// vector. So only this many entries are spent on them. The others soon cross, and are tried then.
enum { ENTRIES_AT_START = 2000000, MOST_TRIED_UNCROSSED = 64 };

static Surfaces *surfaces_of(const Switches *switches) {
    return &switches->workspace->field.surfaces;
}

// Whether the switch is in the rate of a state that the surface's g depends on.
static bool can_move(Surfaces *s, size_t i, const Surface *surface) {
    const Reach rates = surfaces_reach_of(s, i)->rates;
    bool moves = false;
    for (size_t k = 0; k < rates.count; k++)
        for (size_t e = 0; e < surface->normal.entries.count; e++)
            moves |= rates.items[k] == surface->normal.entries.items[e].state ||
                     row_is_algebraic(&s->system->pattern, rates.items[k]);
    return moves;
}

// Adds switch i to the surface that it lies on, if it is on its root. Otherwise, if it `leads`, it
// starts a new one, which is returned.
static Surface *join(Switches *switches, size_t i, double t, bool leads) {
    Surfaces *s = surfaces_of(switches);
    const Switch *it = &switches->system->switches[i];
    const SwitchRecord *record = &switches->record[i];
    const Rounded g = surfaces_read_g(s, i, t);
    SurfaceMember member = {i, switch_root(it, record->branch, g.value),
                            ROUNDINGS_OF_NOISE * g.error, .orientation = 0};
    if (!(fabs(g.value - member.root) <= record->instant.distance + member.noise))
        return NULL;
    Surface *own = surfaces_add(s), *surface = s->list.items;
    surfaces_find_normal(s, &own->normal, i, t);
    for (; surface <= own; surface++)
        if ((member.orientation = normal_orientation(&surface->normal, &own->normal)) != 0)
            break;
    if (surface != own || !leads || s->list.count > surfaces_limit(s))
        s->list.count--;
    if (surface >= s->list.items + s->list.count)
        return NULL;
    // Only what acts on the rates has two sides. To a condition, or to a clock that runs while
    // v == 0, g is simply on its root.
    const bool has_sides =
        it->feeds_derivative && (it->kind != SWITCH_ZERO || can_move(s, i, surface));
    for (int m = SIDE_BELOW; m <= SIDE_ABOVE; m++)
        member.mode[m - SIDE_BELOW] = switch_mode(
            it, branch_beside(it, member.root, (Side)(has_sides * member.orientation * m)));
    PUSH(s->arena, surface->members, member);
    return surface == own ? own : NULL;
}

// The side of its root that a switch's branch is on; for sign(0), that which it is heading for.
static Side side_of(const Switches *switches, size_t i, double g, double heading) {
    const Switch *it = &switches->system->switches[i];
    const double branch = switches->record[i].branch, root = switch_root(it, branch, g);
    if (switches->record[i].state == SLIDING)
        return SIDE_SLIDING;
    if (branch == branch_beside(it, root, SIDE_ABOVE))
        return SIDE_ABOVE;
    return branch == branch_beside(it, root, SIDE_BELOW) || heading < 0 ? SIDE_BELOW : SIDE_ABOVE;
}

static bool could_slide(const Switches *switches, size_t i) {
    const SwitchRecord *record = &switches->record[i];
    return record->state <= LEAVING && switch_can_slide(&switches->system->switches[i]) &&
           (record->state == SLIDING || record->instant.has_changed ||
            switch_offset(switches, i, record->last_g) == 0);
}

// Marks the switches that may start a surface: those that slide, those that have just crossed and
// do not move on, and those that lie on their root without having crossed. Returns whether any do.
static bool choose_leads(Switches *switches, double t, const double *y, const double *g,
                         const double *heading) {
    const bool is_start = switches->workspace->work.steps == 0;
    size_t tries =
        size_max(MOST_TRIED_UNCROSSED, is_start ? ENTRIES_AT_START / switches->system->size : 0);
    bool any = false, knows_jump = false, is_harmless = false;
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        SwitchRecord *record = &switches->record[i];
        bool leads = could_slide(switches, i);
        if (leads && record->state != SLIDING && !record->instant.has_changed) {
            leads = (is_start || fabs(heading[i]) > 0) && tries > 0;
            tries -= leads;
        } else if (leads && record->state != SLIDING) {
            leads = heading[i] != (int)side_of(switches, i, g[i], heading[i]) ||
                    record->rapid_changes >= SUSPICIOUSLY_RAPID;
            if (leads && !knows_jump)
                is_harmless = switches_jump_is_harmless(switches, t, y);
            knows_jump |= leads;
            leads &= !is_harmless;
        }
        any |= record->instant.leads = leads;
    }
    return any;
}

void candidates_gather(Switches *switches, double t, const double *y, double nudge) {
    const System *system = switches->system;
    double *g = switches->g[0], *heading = switches->g[1];
    bool any = false;
    for (size_t i = 0; !any && i < system->switch_count; i++)
        any = could_slide(switches, i);
    if (any)
        switches_find_headings(switches, t, y, nudge, g, heading);
    any = any && choose_leads(switches, t, y, g, heading);
    surfaces_of(switches)->list.count = 0;

    memcpy(system->y, y, system->size * sizeof *y);
    for (size_t i = 0; any && i < system->switch_count; i++) {
        const SwitchRecord *record = &switches->record[i];
        Surface *surface = record->instant.leads ? join(switches, i, t, true) : NULL;
        if (!surface)
            continue;
        surface->side = surface->first_side = side_of(switches, i, g[i], heading[i]);
        surface->is_at_rest =
            heading[i] == 0 && record->state == HELD && !record->instant.has_changed;
    }
    for (size_t i = 0; any && i < system->switch_count; i++)
        if (!switches->record[i].instant.leads && switches->record[i].state <= LEAVING &&
            system->switches[i].depends_on_state)
            join(switches, i, t, false);
    // Any that is not on one of these surfaces must not be left sliding.
    for (size_t i = 0; i < system->switch_count; i++)
        if (switches->record[i].state == SLIDING)
            switch_enter(switches, i, HELD, switches->record[i].branch);
    FOR_EACH_SURFACE(surface, surfaces_of(switches))
        surface_take_side(surfaces_of(switches), surface, surface->side);
}

void candidates_free_dependents(Switches *switches) {
    Surfaces *s = surfaces_of(switches);
    const Switch *all = switches->system->switches;
    FOR_EACH_SURFACE(surface, s) {
        for (size_t m = 0; m < surface->members.count; m++) {
            const size_t member = surface->members.items[m].index;
            const Reach dependents = surfaces_reach_of(s, member)->switches;
            for (size_t k = 0; !all[member].is_kink && k < dependents.count; k++) {
                const size_t i = dependents.items[k];
                if (switches->record[i].state == HELD && !switches->record[i].instant.leads &&
                    all[member].feeds_derivative &&
                    (all[i].feeds_derivative || !all[i].feeds_event))
                    switch_enter(switches, i, DORMANT, NAN);
            }
        }
    }
}
