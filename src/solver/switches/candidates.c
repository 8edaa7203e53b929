#include "solver/switches/candidates.h"

#define PARALLEL 1e-9 // two ratios, or two values of a g, that agree so well are the same
// A grid may start with thousands of cells on a root. Those that are left out here soon cross it,
// and are tried then.
enum { MOST_TRIED_UNCROSSED = 64 };

static Surfaces *surfaces_of(const Switches *switches) {
    return &switches->workspace->field.surfaces;
}

static bool agree(double a, double b) {
    return fabs(a - b) <= PARALLEL * fabs(a);
}

// 1 if their normals point the same way, -1 if opposite ways, and 0 if they are not parallel.
static int orientation_to(const Surface *a, const Surface *b) {
    const NormalEntry *p = a->normal.items, *q = b->normal.items;
    if (a->normal.count != b->normal.count || a->normal.count == 0)
        return 0;
    const double ratio = p->value / q->value;
    for (size_t e = 0; e < a->normal.count; e++)
        if (p[e].state != q[e].state || !agree(p[e].value, ratio * q[e].value))
            return 0;
    return agree(a->drift, ratio * b->drift) ? (int)sign_of(ratio) : 0;
}

// Adds switch i to the surface that it lies on, if it is on its root. It starts a new one, on the
// given side, only if it `leads`.
static void join(Switches *switches, size_t i, double t, bool leads, Side side) {
    Surfaces *s = surfaces_of(switches);
    const Switch *it = &switches->system->switches[i];
    const SwitchRecord *record = &switches->record[i];
    const Rounded g = surfaces_read_g(s, i, t);
    SurfaceMember member = {i, switch_root(it, record->branch, g.value),
                            ROUNDINGS_OF_NOISE * g.error, .orientation = 0};
    if (!(fabs(g.value - member.root) <= record->instant.distance + member.noise))
        return;
    Surface *own = surfaces_add(s), *surface = s->list.items;
    surfaces_find_normal(s, own, i, t);
    own->side = own->first_side = side;
    while (surface < own && (member.orientation = orientation_to(surface, own)) == 0)
        surface++;
    if (surface < own || !leads || s->list.count > surfaces_limit(s))
        s->list.count--;
    if (surface == s->list.items + s->list.count)
        return;
    member.orientation += surface == own;
    // Only the rates are mixed. To anything else, g is simply on its root.
    for (int m = SIDE_BELOW; m <= SIDE_ABOVE; m++)
        member.mode[m - SIDE_BELOW] =
            switch_mode(it, branch_beside(it, member.root,
                                          (Side)(it->feeds_derivative * member.orientation * m)));
    PUSH(s->arena, surface->members, member);
}

// The side of its root that a switch's branch is on; for sign(0), that which it is heading for.
static Side side_of(const Switches *switches, size_t i, double g, double heading) {
    const Switch *it = &switches->system->switches[i];
    const double branch = switches->record[i].branch, root = switch_root(it, branch, g);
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

// `heading` is left 0 for the switches that lead no surface, and is otherwise their side, or NaN
// for one that slides. Returns whether there are any.
static bool choose_leads(Switches *switches, double t, const double *y, const double *g,
                         double *heading) {
    bool any = false, knows_jump = false, is_harmless = false;
    for (size_t i = 0, uncrossed = 0; i < switches->system->switch_count; i++) {
        const SwitchRecord *record = &switches->record[i];
        bool leads = could_slide(switches, i);
        const Side side = leads ? side_of(switches, i, g[i], heading[i]) : SIDE_SLIDING;
        if (leads && record->state != SLIDING && !record->instant.has_changed) {
            leads = fabs(heading[i]) > 0 && uncrossed++ < MOST_TRIED_UNCROSSED;
        } else if (leads && record->state != SLIDING) {
            leads = heading[i] == -side || record->rapid_changes >= SUSPICIOUSLY_RAPID;
            if (leads && !knows_jump)
                is_harmless = switches_jump_is_harmless(switches, t, y);
            knows_jump |= leads;
            leads &= !is_harmless;
        }
        heading[i] = !leads ? 0 : record->state == SLIDING ? (double)NAN : side;
        any |= leads;
    }
    return any;
}

// In max(x + sign(v), 0), the max may be on another branch on each side of v = 0. Such a switch
// cannot be held, and must follow its g.
static void free_dependent_switches(Switches *switches, double t, const double *y) {
    const Surfaces *s = surfaces_of(switches);
    const System *system = switches->system;
    double *below = switches->g[2];
    for (Side side = SIDE_BELOW; side <= SIDE_ABOVE; side += 2) {
        memcpy(below, system->g, system->switch_count * sizeof *below);
        for (size_t j = 0; j < s->list.count; j++)
            surface_take_side(s, &s->list.items[j], side);
        switches_evaluate(switches, t, y);
    }
    for (size_t j = 0; j < s->list.count; j++) {
        const Surface *surface = &s->list.items[j];
        surface_take_side(s, surface, surface->side);
        for (size_t m = 0; m < surface->members.count; m++)
            below[surface->members.items[m].index] = NAN;
    }
    for (size_t i = 0; i < system->switch_count; i++)
        if (switches->record[i].state == HELD && !system->switches[i].feeds_event &&
            !isnan(below[i]) && !agree(below[i], system->g[i]))
            switch_enter(switches, i, DORMANT, NAN);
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
    for (size_t i = 0; any && i < system->switch_count; i++)
        if (heading[i] != 0)
            join(switches, i, t, true, isnan(heading[i]) ? SIDE_SLIDING : (Side)heading[i]);
    for (size_t i = 0; any && i < system->switch_count; i++)
        if (heading[i] == 0 && switches->record[i].state <= LEAVING &&
            system->switches[i].depends_on_state)
            join(switches, i, t, false, SIDE_SLIDING);
    // Any that is not on one of these surfaces must not be left sliding.
    for (size_t i = 0; i < system->switch_count; i++)
        if (switches->record[i].state == SLIDING)
            switch_enter(switches, i, HELD, switches->record[i].branch);
    if (any)
        free_dependent_switches(switches, t, y);
}
