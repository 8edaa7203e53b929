#include "solver/lanes/lane_control.h"

static size_t width_of(const LaneControl *c) {
    return (size_t)isa_width(c->code.isa);
}

static size_t denominator_count(const LaneControl *c) {
    return c->code.system->formulas.hazards.denominators.count;
}

LaneControl *lane_control_create(Arena *arena, LaneControlCode code, Registers registers) {
    LaneControl *c = arena_allocate_aligned(arena, 1, sizeof *c);
    *c = (LaneControl){
        .code = code, .registers = registers, .kernel = ISA_SELECT(code.isa, lane_control_kernel)};
    double **const by_state[] = {&c->low, &c->high, &c->floor};
    for (size_t i = 0; i < COUNT_OF(by_state); i++)
        *by_state[i] =
            arena_allocate_aligned(arena, code.system->size * width_of(c), sizeof(double));
    c->denominators =
        arena_allocate_aligned(arena, denominator_count(c) * width_of(c), sizeof(double));
    return c;
}

// How many steps can pass before something falls due by their count.
static double plain_steps(const Stepper *stepper) {
    const Workspace *w = &stepper->workspace;
    const Tolerance *tolerance = &stepper->guards.tolerance;
    if (w->lane.unwatched_until == -INFINITY || w->settings->strict ||
        guards_longest_step(&stepper->guards) < INFINITY || stepper_plan(stepper).lands)
        return 0;
    const uint64_t steps = w->work.steps;
    double due = smaller((double)(steps - steps % STEPS_BETWEEN_CHECKS + STEPS_BETWEEN_CHECKS),
                         w->settings->max_steps);
    if (tolerance->automatic)
        due = smaller((double)tolerance->next_update, due);
    const double count = floor(due) - (double)steps - 1;
    return stepper->scheme->plain_steps
               ? smaller(stepper->scheme->plain_steps(stepper->scheme_state), count)
               : count;
}

static void load_guards(LaneControl *c, size_t lane, const Guards *guards) {
    const size_t width = width_of(c);
    const Tolerance *tolerance = &guards->tolerance;
    const bool *nonnegative = guards->workspace->settings->nonnegative;
    const Hazards *hazards = &c->code.system->formulas.hazards;
    c->failures_in_a_row[lane] = guards->failures_in_a_row;
    c->tame_length[lane] =
        guards->forcing.plan->suspects.count > 0 ? guards->forcing.tame_length : INFINITY;
    for (size_t i = 0; i < c->code.system->size; i++) {
        c->low[i * width + lane] = tolerance->automatic ? tolerance->low[i] : 0;
        c->high[i * width + lane] = tolerance->automatic ? tolerance->high[i] : INFINITY;
        c->floor[i * width + lane] = nonnegative && nonnegative[i] ? 0 : -INFINITY;
    }
    for (size_t j = 0; j < hazards->delicate.count; j++)
        c->floor[hazards->delicate.items[j] * width + lane] = 0;
    c->has_poles |= (unsigned)guards->poles.is_needed << lane;
    for (size_t j = 0; c->has_poles && j < denominator_count(c); j++)
        c->denominators[j * width + lane] = guards->poles.is_needed ? guards->poles.before[j] : 0;
}

void lane_control_load(LaneControl *c, size_t lane, const Stepper *stepper) {
    const Workspace *w = &stepper->workspace;
    const Clock *clock = &stepper->clock;
    c->allowed[lane] = plain_steps(stepper);
    c->steps[lane] = c->rejected[lane] = 0;
    if (c->allowed[lane] <= 0)
        return;
    c->origin[lane] = clock->grid.start;
    c->direction[lane] = w->direction;
    c->position[lane] = clock->position;
    c->stride[lane] = stepper->stride;
    c->limit[lane] = clock->limit_position;
    c->limit_rounding[lane] = clock->limit_rounding;
    c->unwatched_until[lane] = w->lane.unwatched_until;
    c->min_step[lane] = w->settings->min_step;
    c->max_step[lane] = w->settings->max_step;
    c->ideal_octave[lane] = w->lane.control->ideal_octave;
    c->most_growth[lane] = w->lane.control->most_growth;
    load_guards(c, lane, &stepper->guards);
}

bool lane_control_unload(LaneControl *c, size_t lane, Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const int steps = (int)c->steps[lane], rejected = (int)c->rejected[lane];
    c->allowed[lane] = 0;
    c->has_poles &= ~(1U << lane);
    if (steps + rejected == 0)
        return false;
    stepper->clock.position = c->position[lane];
    stepper->clock.t = c->registers.values[c->code.attempt->t * width_of(c) + lane];
    stepper->stride = c->stride[lane];
    stepper->guards.failures_in_a_row = (int)c->failures_in_a_row[lane];
    for (size_t j = 0; stepper->guards.poles.is_needed && j < denominator_count(c); j++)
        stepper->guards.poles.before[j] = c->denominators[j * width_of(c) + lane];
    *w->lane.control = (Predictive){c->ideal_octave[lane], c->most_growth[lane]};
    w->work.steps += (uint64_t)steps;
    w->work.steps_by[w->method] += (uint64_t)steps;
    w->work.rejected += (uint64_t)rejected;
    attempt_count(c->code.attempt, (uint64_t)steps + (uint64_t)rejected, &w->work);
    for (int i = 0; stepper->scheme->note_plain_step && i < steps; i++)
        stepper->scheme->note_plain_step(stepper->scheme_state, c->stiffness[lane][i]);
    return true;
}
