#include "solver/switches/switches.h"

#include "solver/newton/constraints.h"
#include "solver/workspace/solver_code.h"

// This many changes in a row, each within this fraction of the time so far, will not end.
enum { MAX_RAPID_CHANGES = 16 };
#define RAPID_GAP 1e-9
// A jump that ends this much nearer zero than it began, as mod(t, 0.1) does, ends on it.
#define JUMP_TO_ZERO 1e-9
// A g that makes this fraction of its swing in one jump is only rounding.
#define JUMP_OF_NOISE 0.01
// A g within this fraction of its swing from the root is on the root, as far as a solve can tell.
#define ON_THE_ROOT 1e-8

void switches_create(Arena *arena, Switches *switches, Workspace *w) {
    const System *system = w->system;
    const size_t count = system->switch_count;
    *switches = (Switches){arena,
                           w,
                           w->system,
                           .record = NEW(arena, SwitchRecord, count),
                           .previous_mode = NEW(arena, double, count),
                           .f = NEW(arena, double, count ? system->size : 0)};
    for (size_t j = 0; j < COUNT_OF(switches->g); j++) // with room for the margins
        switches->g[j] = NEW(arena, double, 2 * count + system_size_if_switched(system));
    for (size_t i = 0; i < count; i++) {
        switches->on_state += system->switches[i].depends_on_state;
        switches->jumps += switch_can_slide(&system->switches[i]);
        switches->tables += system->switches[i].kind == SWITCH_PIECE;
        switches->kinks += system->switches[i].depends_on_state && system->switches[i].is_kink;
    }
    switches->on_time = count - switches->on_state;
}

// A quadratic in the states is not worth enclosing: they are known only by samples, and those show
// a parabola well.
static Enclosure *enclose(const Switches *switches, bool on_state) {
    const System *system = switches->system;
    const SystemCode *code = &switches->workspace->settings->code->system;
    bool *is_wanted = NEW(switches->arena, bool, system->switch_count);
    for (size_t i = 0; i < system->switch_count; i++)
        is_wanted[i] = system->switches[i].depends_on_state == on_state;
    const LeafValues leaves = {system->registers->values + code->time, system->y,
                               system->parameters};
    return enclosure_create(switches->arena,
                            switch_graph_create(switches->arena, code->formulas.graph,
                                                code->formulas.switches, is_wanted,
                                                on_state ? 2 : 1, leaves),
                            system->mode);
}

void switches_start(Switches *switches) {
    for (int on_state = 0; !switches->has_enclosures && on_state < 2; on_state++)
        if (on_state ? switches->on_state : switches->on_time)
            switches->enclosure[on_state] = enclose(switches, on_state);
    switches->has_enclosures = true;
    switches->evaluations = 0;
    switches->segment_length[0] = switches->segment_length[1] = 0;
    memset(switches->in_state, 0, sizeof switches->in_state);
    switches->in_state[HELD] = switches->system->switch_count;
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        switches->record[i] = (SwitchRecord){HELD, .last_change = NAN};
        switch_enter(switches, i, HELD, NAN);
    }
}

void switch_enter(Switches *switches, size_t i, SwitchState state, double branch) {
    SwitchRecord *record = &switches->record[i];
    switches->in_state[record->state]--;
    switches->in_state[state]++;
    if (state == DORMANT)
        *record = (SwitchRecord){.last_change = NAN};
    if (state == RELEASED)
        record->rapid_changes = 0;
    record->state = state;
    record->branch = branch;
    switches->system->mode[i] = switch_mode(&switches->system->switches[i], branch);
}

static double branch_at(const Switches *switches, size_t i, double g) {
    return switch_branch(&switches->system->switches[i], g - switches->record[i].hysteresis);
}

void switches_evaluate(const Switches *switches, double t, const double *y) {
    System *system = switches->system;
    memcpy(system->y, y, system->size * sizeof *y);
    system->evaluate_switches(system->context, t);
}

static double *keep_g(const Switches *switches, double *copy) {
    return memcpy(copy, switches->system->g, switches->system->switch_count * sizeof *copy);
}

// Returns whether its branch changes.
static bool follow_g(Switches *switches, size_t i, double g) {
    SwitchRecord *record = &switches->record[i];
    record->last_g = g;
    if (record->state == SLIDING &&
        !(fabs(switch_offset(switches, i, g)) <= record->instant.distance)) {
        // An event or another switch has thrown g off the root.
        Surfaces *s = &switches->workspace->field.surfaces;
        FOR_EACH_SURFACE(surface, s)
            if (surface->members.items->index == i)
                surfaces_remove(s, surface);
        switch_enter(switches, i, HELD, NAN);
    }
    const double branch = branch_at(switches, i, g);
    if ((record->state != HELD && record->state != LEAVING) || same_branch(branch, record->branch))
        return false;
    switch_enter(switches, i, HELD, branch);
    return true;
}

// One switch may stand inside another's g, so this repeats until nothing moves.
void switches_settle(Switches *switches, double t, const double *y) {
    const System *system = switches->system;
    bool moved = true;
    for (size_t pass = 0; moved && pass <= system->switch_count; pass++) {
        switches_evaluate(switches, t, y);
        moved = false;
        for (size_t i = 0; i < system->switch_count; i++)
            moved |= follow_g(switches, i, system->g[i]);
    }
}

static void swap_modes(Switches *switches) {
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        double mode = switches->system->mode[i];
        switches->system->mode[i] = switches->previous_mode[i];
        switches->previous_mode[i] = mode;
    }
}

const double *switches_jump_in_f(Switches *switches, double t, const double *y) {
    System *system = switches->system;
    double *jump = switches->f;
    field_evaluate_at(&switches->workspace->field, t, y);
    memcpy(jump, system->f, system->size * sizeof *jump);
    swap_modes(switches);
    field_evaluate(&switches->workspace->field, t);
    swap_modes(switches);
    for (size_t i = 0; i < system->size; i++)
        jump[i] = fabs(system->f[i] - jump[i]);
    return jump;
}

bool switches_jump_is_harmless(Switches *switches, double t, const double *y) {
    const Workspace *w = switches->workspace;
    const double span = settings_span(w->settings), *jump = switches_jump_in_f(switches, t, y);
    for (size_t i = 0; i < switches->system->size; i++)
        if (!(span * jump[i] <= workspace_tolerance(w, i, y[i])))
            return false;
    return true;
}

void switches_wake(Switches *switches, double t, const double *y) {
    if (switches->in_state[DORMANT] == 0)
        return;
    for (size_t i = 0; i < switches->system->switch_count; i++)
        if (switches->record[i].state == DORMANT)
            switch_enter(switches, i, HELD, NAN);
    switches_settle(switches, t, y);
}

// At a flat root, as cos(t) + t^2/2 - 1 has at 0, rounding would take g back and forth millions of
// times. So a comparison first treats all of the noise as zero, and from then on each crossing must
// be undone by a good part of the noise.
static void move_root_past_noise(SwitchRecord *record, SwitchKind kind) {
    const double zero_side = (kind == SWITCH_NONPOSITIVE) - (kind == SWITCH_NEGATIVE),
                 crossing = record->instant.crossing;
    const double offset =
        record->hysteresis == 0 && zero_side != 0 ? zero_side : (3 * zero_side - crossing) / 4;
    switch_count_as(record, offset * record->scan.noise, crossing);
}

static void note_crossing(Switches *switches, size_t i, double t, double k) {
    SwitchRecord *record = &switches->record[i];
    const SwitchKind kind = switches->system->switches[i].kind;
    const double g = switches->system->g[i];
    record->instant.crossing = 0;
    record->instant.touched = record->instant.has_met_event = false;
    record->instant.has_changed = switch_has_left(switches, i, g);
    if (record->state != SLIDING)
        record->instant.distance = 0;
    if (switches->jumps > 0 && (record->state == SLIDING || record->instant.has_changed))
        record->instant.distance =
            larger(fabs(switch_offset(switches, i, g)), record->instant.distance);
    if (!record->instant.has_changed)
        return;

    const double crossing = kind <= SWITCH_NONPOSITIVE ? record->branch - branch_at(switches, i, g)
                            : kind < SWITCH_FLOOR      ? -record->branch
                                                       : 0;
    if (fabs(crossing) > 0) {
        record->instant.crossing = crossing;
        record->instant.touched = kind == SWITCH_ZERO;
        if (kind != SWITCH_ZERO && record->scan.noise > 0)
            move_root_past_noise(record, kind);
    }
    const double elapsed = fabs(t - switches->workspace->settings->t_start);
    const bool is_rapid = fabs(t - record->last_change) <= RAPID_GAP * larger(elapsed, k);
    record->rapid_changes = is_rapid ? record->rapid_changes + 1 : 0;
    record->last_change = t;
}

// Exactly on the root, v >= 1 has changed and v > 1 has not, and an event may move v away before it
// does. So a condition that has just arrived at its root goes across with the others.
static void take_ties_across(Switches *switches) {
    const System *system = switches->system;
    bool crossed_on_root = false;
    for (size_t i = 0; i < system->switch_count; i++)
        crossed_on_root |= system->g[i] == 0 && switches->record[i].instant.crossing != 0;
    for (size_t i = 0; crossed_on_root && i < system->switch_count; i++) {
        const Switch *it = &system->switches[i];
        SwitchRecord *record = &switches->record[i];
        if (system->g[i] != 0 || record->instant.crossing != 0 || record->scan.is_resting ||
            !switch_is_watched(switches, i, true) || record->hysteresis != 0 || !it->feeds_event ||
            it->kind > SWITCH_NONPOSITIVE)
            continue;
        record->instant.has_changed = true;
        record->instant.crossing = it->kind == SWITCH_NONPOSITIVE ? 1 : -1;
        switch_count_as(record, 0, record->instant.crossing);
    }
}

Arrival switches_arrive(Switches *switches, double t, const double *y, double k) {
    const System *system = switches->system;
    memcpy(switches->previous_mode, system->mode, system->switch_count * sizeof(double));
    switches_evaluate(switches, t, y);
    const double *g_before = keep_g(switches, switches->g[0]);
    for (size_t i = 0; i < system->switch_count; i++)
        note_crossing(switches, i, t, k);
    take_ties_across(switches);
    switches_settle(switches, t, y);

    Arrival arrival = {false, SIZE_MAX};
    for (size_t i = 0; i < system->switch_count; i++) {
        const Switch *it = &system->switches[i];
        arrival.changes_f |= switch_has_changed_f(switches, i);
        SwitchRecord *record = &switches->record[i];
        record->instant.touched |=
            it->kind == SWITCH_ZERO && fabs(system->g[i]) < JUMP_TO_ZERO * fabs(g_before[i]);
        // On the unit circle, sign(x^2 + y^2 - 1) flips by rounding at every sample. If only a
        // summary reads such a switch, we stop locating its changes.
        if (record->instant.has_changed && it->depends_on_state && !it->feeds_derivative &&
            !it->feeds_event && record->scan.jump > JUMP_OF_NOISE * record->scan.swing)
            switch_enter(switches, i, RELEASED, NAN);
        if (record->rapid_changes < MAX_RAPID_CHANGES)
            continue;
        if (it->depends_on_state &&
            (it->is_kink || (!it->feeds_event && switches_jump_is_harmless(switches, t, y))))
            switch_enter(switches, i, RELEASED, NAN);
        else
            arrival.chattering = i;
    }
    return arrival;
}

bool switches_finish_leaving(Switches *switches, double t, const double *y) {
    bool has_come_back = false;
    switches_evaluate(switches, t, y);
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        if (switches->record[i].state == LEAVING) {
            switch_enter(switches, i, HELD, switches->record[i].branch);
            switches->record[i].leaving_step = switches->workspace->work.steps;
            has_come_back |= switch_has_left(switches, i, switches->system->g[i]);
        }
    }
    return has_come_back;
}

void switches_keep_crossings(Switches *switches, double t, const double *y) {
    switches_evaluate(switches, t, y);
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        SwitchRecord *record = &switches->record[i];
        const double g = switches->system->g[i];
        if (fabs(g - record->last_g) > ON_THE_ROOT * record->scan.swing)
            continue;
        if (record->instant.crossing != 0 && switch_has_left(switches, i, g))
            switch_count_as(record, g, record->instant.crossing);
        if (record->instant.has_changed || record->state == SLIDING)
            record->instant.distance += fabs(g - record->last_g);
    }
}

void switches_evaluate_touched(Switches *switches, double t, const double *y) {
    const System *system = switches->system;
    for (size_t i = 0; i < system->switch_count; i++)
        if (switches->record[i].instant.touched)
            system->mode[i] = 1;
    switches_evaluate(switches, t, y);
    for (size_t i = 0; i < system->switch_count; i++)
        system->mode[i] = switch_mode(&system->switches[i], switches->record[i].branch);
}

void switches_find_headings(Switches *switches, double t, const double *y, double nudge, double *g,
                            double *heading) {
    System *system = switches->system;
    switches_evaluate(switches, t, y);
    keep_g(switches, g);
    field_evaluate(&switches->workspace->field, t);
    if (switches->workspace->constraints)
        constraints_find_slope(switches->workspace->constraints, t);
    for (size_t i = 0; i < system->size; i++)
        system->y[i] += nudge * system->f[i];
    system->evaluate_switches(system->context, t + nudge);
    for (size_t i = 0; i < system->switch_count; i++)
        heading[i] = sign_of(system->g[i] - g[i]);
}

// Leaves in the system g at a point within the tolerance of `y`, and returns g at `y`.
static const double *evaluate_perturbed(Switches *switches, double t, const double *y) {
    System *system = switches->system;
    switches_evaluate(switches, t, y);
    const double *g = keep_g(switches, switches->g[0]);
    workspace_perturb(switches->workspace, system->y, y);
    system->evaluate_switches(system->context, t);
    return g;
}

static bool is_noise(const Switch *it, double g, double perturbed) {
    return fabs(g - switch_root(it, switch_branch(it, g), g)) <= fabs(perturbed - g);
}

void switches_release_noise(Switches *switches, double t, const double *y) {
    const System *system = switches->system;
    const double *g = evaluate_perturbed(switches, t, y);
    for (size_t i = 0; i < system->switch_count; i++) {
        const Switch *it = &system->switches[i];
        SwitchRecord *record = &switches->record[i];
        // A table has many knots, and a step may have gone over some to end on another.
        const bool has_moved = it->table && fabs(g[i] - record->last_g) > fabs(system->g[i] - g[i]);
        record->last_g = g[i];
        if (it->is_kink && switch_is_watched(switches, i, true) && !has_moved &&
            is_noise(it, g[i], system->g[i]))
            switch_enter(switches, i, RELEASED, NAN);
    }
}

void switches_reclaim(Switches *switches, double t, const double *y) {
    const System *system = switches->system;
    const double *g = evaluate_perturbed(switches, t, y);
    for (size_t i = 0; i < system->switch_count; i++)
        if (switches->record[i].state == RELEASED &&
            !is_noise(&system->switches[i], g[i], system->g[i]))
            switch_enter(switches, i, HELD, branch_at(switches, i, g[i]));
}
