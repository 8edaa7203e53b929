#include "solver/events/switches.h"

#include "solver/newton/constraints.h"
#include "solver/solver_code.h"

#include <string.h>

// This many changes in a row, each within this share of the time so far, will not end.
enum { MAX_CROWDED = 16 };
#define CROWDED_GAP 1e-9
// A jump that ends this much nearer zero than it began, as mod(t, 0.1) does, ends on it.
#define JUMP_TO_ZERO 1e-9
// A g within this share of its swing from the root is on the root, as far as a solve can tell.
#define ON_THE_ROOT 1e-8

void switches_create(Arena *arena, Switches *switches, System *system, Constraints *constraints) {
    const size_t count = system->switch_count;
    *switches = (Switches){.arena = arena,
                           .system = system,
                           .constraints = constraints,
                           .state = NEW(arena, SwitchState, count),
                           .previous_mode = NEW(arena, double, count),
                           .f = NEW(arena, double, count ? system->size : 0)};
    for (size_t j = 0; j < COUNT_OF(switches->g); j++)
        switches->g[j] = NEW(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        switches->on_state += system->switches[i].depends_on_state;
        switches->tables += system->switches[i].kind == SWITCH_PIECE;
        switches->kinks += system->switches[i].depends_on_state && system->switches[i].is_kink;
    }
    switches->on_time = count - switches->on_state;
}

void switches_start(Switches *switches, const Settings *settings) {
    for (int on_state = 0; !switches->settings && on_state < 2; on_state++)
        if (on_state ? switches->on_state : switches->on_time)
            switches->enclosure[on_state] = enclosure_create(switches->arena, switches->system,
                                                             &settings->code->system, on_state);
    switches->settings = settings;
    switches->evaluations = 0;
    switches->released = switches->dormant = 0;
    switches->scan_stride[0] = switches->scan_stride[1] = 0;
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        switches->state[i] = (SwitchState){.branch = NAN, .last_change = NAN};
        switches->system->mode[i] = NAN;
    }
}

static void set_branch(Switches *switches, size_t i, double branch) {
    bool is_equality = switches->system->switches[i].kind == SWITCH_ZERO && !isnan(branch);
    switches->state[i].branch = branch;
    switches->system->mode[i] = is_equality ? branch == 0 : branch;
}

static double branch_at(const Switches *switches, size_t i, double g) {
    return switch_branch(&switches->system->switches[i], g - switches->state[i].level);
}

static void evaluate_at(const Switches *switches, double t, const double *y) {
    System *system = switches->system;
    memcpy(system->y, y, system->size * sizeof *y);
    system->evaluate_switches(system->context, t);
}

static double *keep_g(const Switches *switches, double *copy) {
    return memcpy(copy, switches->system->g, switches->system->switch_count * sizeof *copy);
}

// One switch may stand inside another's g, so this repeats until nothing moves.
void switches_settle(Switches *switches, double t, const double *y) {
    const System *system = switches->system;
    bool moved = true;
    for (size_t pass = 0; moved && pass <= system->switch_count; pass++) {
        evaluate_at(switches, t, y);
        moved = false;
        for (size_t i = 0; i < system->switch_count; i++) {
            double branch = branch_at(switches, i, system->g[i]);
            switches->state[i].last_g = system->g[i];
            if (!switches->state[i].released && !same_branch(branch, switches->state[i].branch)) {
                set_branch(switches, i, branch);
                moved = true;
            }
        }
    }
}

void switches_swap_modes(Switches *switches) {
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        double mode = switches->system->mode[i];
        switches->system->mode[i] = switches->previous_mode[i];
        switches->previous_mode[i] = mode;
    }
}

const double *switches_jump_in_f(Switches *switches, double t, const double *y) {
    System *system = switches->system;
    double *jump = switches->f;
    memcpy(system->y, y, system->size * sizeof *y);
    system->evaluate(system->context, t);
    memcpy(jump, system->f, system->size * sizeof *jump);
    switches_swap_modes(switches);
    system->evaluate(system->context, t);
    switches_swap_modes(switches);
    for (size_t i = 0; i < system->size; i++)
        jump[i] = fabs(system->f[i] - jump[i]);
    return jump;
}

// Whether the last arrival changed f by too little to matter over the whole span.
static bool jump_is_harmless(Switches *switches, double t, const double *y) {
    const Settings *settings = switches->settings;
    const double span = settings_span(settings), *jump = switches_jump_in_f(switches, t, y);
    for (size_t i = 0; i < switches->system->size; i++)
        if (!(span * jump[i] <= settings->atol[i] + settings->rtol * fabs(y[i])))
            return false;
    return true;
}

static void release(Switches *switches, size_t i) {
    switches->state[i].released = true;
    switches->state[i].crowded = 0;
    switches->released++;
    set_branch(switches, i, NAN);
}

void switches_put_to_sleep(Switches *switches, size_t i) {
    SwitchState *state = &switches->state[i];
    if (state->released)
        return;
    *state = (SwitchState){.released = true, .dormant = true, .last_change = NAN};
    switches->dormant++;
    set_branch(switches, i, NAN);
}

void switches_wake(Switches *switches, double t, const double *y) {
    if (switches->dormant == 0)
        return;
    for (size_t i = 0; i < switches->system->switch_count; i++)
        if (switches->state[i].dormant)
            switches->state[i].released = switches->state[i].dormant = false;
    switches->dormant = 0;
    switches_settle(switches, t, y);
}

// At a flat root, rounding would take g back and forth millions of times. So the level moves to
// where a comparison treats all of the noise as zero, and from then on against each crossing.
static double level_beyond_noise(SwitchKind kind, const SwitchState *state) {
    const double side = (kind == SWITCH_NONPOSITIVE) - (kind == SWITCH_NEGATIVE);
    if (state->level == 0 && side != 0)
        return state->noise * side;
    return state->noise * (3 * side - state->crossing) / 4;
}

static void note_crossing(Switches *switches, size_t i, double t, double k) {
    SwitchState *state = &switches->state[i];
    const SwitchKind kind = switches->system->switches[i].kind;
    const double g = switches->system->g[i], branch = branch_at(switches, i, g);
    state->crossing = 0;
    state->touched = state->before.is_known = false;
    if (!switch_has_left(switches, i, g))
        return;
    if (kind == SWITCH_NEGATIVE || kind == SWITCH_NONPOSITIVE)
        state->crossing = state->branch - branch;
    else if (kind < SWITCH_FLOOR && state->branch != 0)
        state->crossing = -state->branch;
    if (isnan(state->crossing))
        state->crossing = 0;
    state->touched = kind == SWITCH_ZERO && state->crossing != 0;
    if (kind != SWITCH_ZERO && state->crossing != 0 && state->noise > 0)
        state->level = level_beyond_noise(kind, state);

    bool close = fabs(t - state->last_change) <=
                 CROWDED_GAP * larger(fabs(t - switches->settings->t_start), k);
    state->crowded = close ? state->crowded + 1 : 0;
    state->last_change = t;
}

// Exactly on the root, v >= 1 has changed and v > 1 has not, and an event may move v away before it
// does. So a condition that has just arrived at its root goes across with the others.
static void take_ties_across(Switches *switches) {
    const System *system = switches->system;
    bool crossed_on_root = false;
    for (size_t i = 0; i < system->switch_count; i++)
        crossed_on_root |= system->g[i] == 0 && switches->state[i].crossing != 0;
    for (size_t i = 0; crossed_on_root && i < system->switch_count; i++) {
        const Switch *it = &system->switches[i];
        SwitchState *state = &switches->state[i];
        if (system->g[i] != 0 || state->crossing != 0 || state->resting || state->released ||
            state->level != 0 || !it->feeds_event || !it->depends_on_state ||
            it->kind > SWITCH_NONPOSITIVE)
            continue;
        state->crossing = it->kind == SWITCH_NONPOSITIVE ? 1 : -1;
        state->level = -state->crossing * DBL_TRUE_MIN;
    }
}

bool switches_arrive(Switches *switches, double t, const double *y, double k, size_t *stuck) {
    const System *system = switches->system;
    memcpy(switches->previous_mode, system->mode, system->switch_count * sizeof(double));
    evaluate_at(switches, t, y);
    const double *g_before = keep_g(switches, switches->g[0]);
    for (size_t i = 0; i < system->switch_count; i++)
        note_crossing(switches, i, t, k);
    take_ties_across(switches);
    switches_settle(switches, t, y);

    bool changed = false;
    *stuck = SIZE_MAX;
    for (size_t i = 0; i < system->switch_count; i++) {
        const Switch *it = &system->switches[i];
        changed |= switch_has_changed_f(switches, i);
        switches->state[i].touched |=
            it->kind == SWITCH_ZERO && fabs(system->g[i]) < JUMP_TO_ZERO * fabs(g_before[i]);
        if (switches->state[i].crowded < MAX_CROWDED)
            continue;
        if (it->depends_on_state &&
            (it->is_kink || (!it->feeds_event && jump_is_harmless(switches, t, y))))
            release(switches, i);
        else
            *stuck = i;
    }
    return changed;
}

void switches_keep_crossings(Switches *switches, double t, const double *y) {
    evaluate_at(switches, t, y);
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        SwitchState *state = &switches->state[i];
        const double g = switches->system->g[i];
        if (state->crossing != 0 && switch_has_left(switches, i, g) &&
            fabs(g - state->last_g) <= ON_THE_ROOT * state->swing)
            state->level = nextafter(g, g > state->last_g ? INFINITY : -INFINITY);
    }
}

void switches_evaluate_touched(Switches *switches, double t, const double *y) {
    const System *system = switches->system;
    for (size_t i = 0; i < system->switch_count; i++)
        if (switches->state[i].touched)
            system->mode[i] = 1;
    evaluate_at(switches, t, y);
    for (size_t i = 0; i < system->switch_count; i++)
        set_branch(switches, i, switches->state[i].branch);
}

// Leaves in the system g at a point within the tolerance of `y`, and returns g at `y`.
static const double *evaluate_shaken(Switches *switches, double t, const double *y) {
    System *system = switches->system;
    evaluate_at(switches, t, y);
    const double *g = keep_g(switches, switches->g[0]);
    shake(switches->settings, system->y, y, system->size);
    system->evaluate_switches(system->context, t);
    return g;
}

static bool is_noise(const Switch *it, double g, double shaken) {
    const double root = it->table ? nearer_knot(it->table, switch_branch(it, g), g) : 0;
    return fabs(g - root) <= fabs(shaken - g);
}

void switches_release_noise(Switches *switches, double t, const double *y) {
    const System *system = switches->system;
    const double *g = evaluate_shaken(switches, t, y);
    for (size_t i = 0; i < system->switch_count; i++) {
        const Switch *it = &system->switches[i];
        SwitchState *state = &switches->state[i];
        // A table has many knots, and a step may have gone over some to end on another.
        const bool has_moved = it->table && fabs(g[i] - state->last_g) > fabs(system->g[i] - g[i]);
        state->last_g = g[i];
        if (it->is_kink && it->depends_on_state && !state->released && !has_moved &&
            is_noise(it, g[i], system->g[i]))
            release(switches, i);
    }
}

void switches_reclaim(Switches *switches, double t, const double *y) {
    const System *system = switches->system;
    const double *g = evaluate_shaken(switches, t, y);
    for (size_t i = 0; i < system->switch_count; i++) {
        if (switches->state[i].released && !switches->state[i].dormant &&
            !is_noise(&system->switches[i], g[i], system->g[i])) {
            switches->state[i].released = false;
            switches->released--;
            set_branch(switches, i, branch_at(switches, i, g[i]));
        }
    }
}

// Stores g, and the direction in which the equations are moving it.
static void find_headings(Switches *switches, double t, const double *y, double nudge, double *g,
                          double *heading) {
    System *system = switches->system;
    evaluate_at(switches, t, y);
    keep_g(switches, g);
    system->evaluate(system->context, t);
    if (switches->constraints)
        constraints_find_slope(switches->constraints, t);
    for (size_t i = 0; i < system->size; i++)
        system->y[i] += nudge * system->f[i];
    system->evaluate_switches(system->context, t + nudge);
    for (size_t i = 0; i < system->switch_count; i++)
        heading[i] = sign_of(system->g[i] - g[i]);
}

void switches_before_event(Switches *switches, double t, const double *y, double nudge) {
    find_headings(switches, t, y, nudge, switches->g[0], switches->g[1]);
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        SwitchState *state = &switches->state[i];
        if (state->before.is_known)
            continue;
        state->before.is_known = true;
        state->before.g = switches->g[0][i];
        state->before.heading = switches->g[1][i];
        state->before.level = state->level;
    }
}

void switches_after_event(Switches *switches, double t, const double *y, double nudge) {
    find_headings(switches, t, y, nudge, switches->g[2], switches->g[3]);
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        SwitchState *state = &switches->state[i];
        double g = switches->g[2][i], before = state->before.heading, after = switches->g[3][i];
        bool on_boundary = state->crossing != 0 && fabs(g) <= fabs(state->before.g);
        state->level = state->before.level;
        // Once bounces are too small for their headings to be told, they must go on counting.
        bool turned = before != after || (after != state->crossing && state->level != 0);
        if (on_boundary && turned && !isnan(before + after) &&
            switches->system->switches[i].feeds_event)
            state->level = nextafter(g, state->crossing * INFINITY);
    }
    switches_settle(switches, t, y);
}
