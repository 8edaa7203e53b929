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

static void load_guards(LaneControl *c, size_t lane, const GuardBounds *guards) {
    const size_t width = width_of(c);
    c->rejections_in_a_row[lane] = guards->rejections;
    c->longest_step[lane] = guards->step_size;
    for (size_t i = 0; i < c->code.system->size; i++) {
        c->low[i * width + lane] = guards->low ? guards->low[i] : 0;
        c->high[i * width + lane] = guards->high ? guards->high[i] : INFINITY;
        c->floor[i * width + lane] = guards->floor ? guards->floor[i] : -INFINITY;
    }
    c->has_poles |= (unsigned)(guards->denominators != NULL) << lane;
    for (size_t j = 0; c->has_poles && j < denominator_count(c); j++)
        c->denominators[j * width + lane] = guards->denominators ? guards->denominators[j] : 0;
}

void lane_control_load(LaneControl *c, size_t lane, const Stepper *stepper) {
    const Workspace *w = &stepper->workspace;
    const Clock *clock = &stepper->clock;
    const GuardBounds guards = guards_bounds(&stepper->guards);
    c->allowed[lane] = adaptive_plain_steps(stepper, &guards);
    c->steps[lane] = c->rejected[lane] = 0;
    if (c->allowed[lane] <= 0)
        return;
    c->origin[lane] = clock->grid.start;
    c->direction[lane] = w->direction;
    c->position[lane] = clock->position;
    c->step_size[lane] = stepper->step_size;
    c->limit[lane] = clock->limit_position;
    c->limit_rounding[lane] = clock->limit_rounding;
    c->unwatched_until[lane] = w->lane.unwatched_until;
    c->min_step[lane] = w->settings->min_step;
    c->max_step[lane] = w->settings->max_step;
    c->ideal_octave[lane] = w->lane.control->ideal_octave;
    c->most_growth[lane] = w->lane.control->most_growth;
    load_guards(c, lane, &guards);
}

bool lane_control_unload(LaneControl *c, size_t lane, Stepper *stepper) {
    c->allowed[lane] = 0;
    c->has_poles &= ~(1U << lane);
    if (c->steps[lane] + c->rejected[lane] == 0)
        return false;
    adaptive_catch_up(stepper,
                      &(PlainSteps){(int)c->steps[lane],
                                    (int)c->rejected[lane],
                                    c->stiffness[lane],
                                    c->position[lane],
                                    c->registers.values[c->code.attempt->t * width_of(c) + lane],
                                    c->step_size[lane],
                                    {c->ideal_octave[lane], c->most_growth[lane]}});
    guards_catch_up(&stepper->guards, (int)c->rejections_in_a_row[lane], c->denominators + lane,
                    width_of(c));
    return true;
}
