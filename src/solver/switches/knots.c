#include "solver/switches/knots.h"

// The error, in tolerances, that a kink may cause without a restart. One in the next step may cause
// much, since the error test will see it. One inside the step just taken is never tested.
#define MOST_AHEAD 100
#define MOST_BEHIND 0.25

typedef enum { CHANGE_KINK, CHANGE_JUMP, CHANGE_OTHER } Roughness;

static Roughness roughness_of_change(const Switches *switches) {
    const System *system = switches->system;
    Roughness roughness = CHANGE_KINK;
    for (size_t i = 0; i < system->switch_count; i++) {
        const Switch *it = &system->switches[i];
        if (!switch_has_changed_f(switches, i))
            continue;
        if (!it->table)
            return CHANGE_OTHER;
        if (!table_is_continuous(it->table, switches->previous_mode[i], system->mode[i]))
            roughness = CHANGE_JUMP;
    }
    return roughness;
}

// The error, in tolerances, from keeping the old pieces for `length` past the knot. The two pieces'
// f differ by `jump` at time t, and that difference grows linearly from the knot.
static double cost_of_kink(Switches *switches, Workspace *w, double t, double length) {
    const double *jump = switches_jump_in_f(switches, t, w->state);
    w->work.rhs_evals += 2;
    double most = 0;
    for (size_t i = 0; i < w->system->size; i++) {
        const double change = jump[i] * w->weight[i];
        most = isnan(change) ? INFINITY : larger(change, most);
    }
    return most * length / 2;
}

// A knot in a table of a state is found only after the step. Returns whether that step can stand.
static bool can_lie_behind(Knots *knots, Switches *switches, Stepper *stepper, double length) {
    Workspace *w = &stepper->workspace;
    if (knots->step != w->work.steps)
        *knots = (Knots){w->work.steps, 0};
    // With no tolerance to go by, a step may pass one knot: that costs no more than a restart does.
    if (!stepper->control->has_tolerances)
        return ++knots->spent == 1;
    knots->spent += cost_of_kink(switches, w, stepper->clock.t, length);
    // The next step must stay within the allowance too, wherever in it the knots lie.
    const double longest = length * sqrt(MOST_BEHIND / 4 / knots->spent);
    stepper_limit_step_size(stepper, larger(longest, stepper->step.k / 2));
    return knots->spent <= MOST_BEHIND;
}

Kept knots_pass(Knots *knots, Switches *switches, Stepper *stepper, double t) {
    Workspace *w = &stepper->workspace;
    const Roughness roughness = switches->tables ? roughness_of_change(switches) : CHANGE_OTHER;
    const bool has_tolerances = stepper->control->has_tolerances;
    if (roughness == CHANGE_OTHER)
        return KEEP_NOTHING;
    if (!w->is_multistep || w->candidate.method == METHOD_LEAPFROG)
        return has_tolerances ? KEEP_STEP_SIZE : KEEP_NOTHING;
    // With constraints, f has residuals, which do not tell the error of a kink. And the table may
    // be the gate of a dormant switch (gates.h), which only a restart wakes.
    if (roughness == CHANGE_JUMP || w->constraints || switches->in_state[DORMANT] > 0)
        return KEEP_NOTHING;
    const double behind = fabs(stepper->clock.t - t), ahead = stepper->step_size;
    const bool goes_on =
        behind > 0 ? can_lie_behind(knots, switches, stepper, behind)
                   : !has_tolerances ||
                         cost_of_kink(switches, w, t + w->direction * ahead, ahead) <= MOST_AHEAD;
    return goes_on ? KEEP_HISTORY : KEEP_NOTHING;
}

void knots_even_out(Stepper *stepper) {
    const Clock *clock = &stepper->clock;
    const double remaining = clock->limit_position - clock->position;
    if (step_falls_short(remaining, stepper->step_size, clock->limit_rounding))
        stepper_limit_step_size(stepper, remaining / 2);
}
