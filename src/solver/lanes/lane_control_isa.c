// What control/adaptive.c does with a plain step, in loops over the lanes that have no branches,
// and so become vector instructions. Truth values are the numbers 1 and 0, for the same reason.
#include "solver/lanes/lane_control.h"
#include "solver/schemes/stiffness.h"

#define EACH_LANE for (size_t l = 0; l < ISA_WIDTH; l++)
typedef double Row[ISA_WIDTH];

HOT_INLINE double *row(const LaneControl *c, size_t at) {
    return c->registers.values + at * ISA_WIDTH;
}

HOT_INLINE void copy_where(const double *restrict where, const double *restrict from,
                           double *restrict to) {
    EACH_LANE {
        const double candidate = from[l], old = to[l];
        to[l] = where[l] > 0 ? candidate : old;
    }
}

// `excess` turns positive where a state has left the sizes for which its atol was set, and
// `shortfall` where one has been below its floor at some stage.
HOT_INLINE void watch_states(const LaneControl *c, double *restrict excess,
                             double *restrict shortfall) {
    const double *y = row(c, c->code.attempt->y), *lowest = row(c, c->code.attempt->lowest);
    for (size_t i = 0; i < c->code.system->size * ISA_WIDTH; i += ISA_WIDTH) {
        EACH_LANE {
            const double size = fabs(y[i + l]),
                         outside = larger(size - c->high[i + l], c->low[i + l] - size);
            excess[l] = larger(outside, excess[l]);
            shortfall[l] = larger(c->floor[i + l] - smaller(y[i + l], lowest[i + l]), shortfall[l]);
        }
    }
}

HOT_INLINE size_t watched_denominators(const LaneControl *c) {
    return c->has_poles ? c->code.system->formulas.hazards.denominators.count : 0;
}

// `excess` turns positive where a denominator has changed its sign.
HOT_INLINE void watch_denominators(const LaneControl *c, double *restrict excess) {
    const SystemCode *system = c->code.system;
    memcpy(row(c, system->time), row(c, c->code.attempt->t_end), sizeof(Row));
    wide_run(c->code.denominators, &c->registers);
    const double *after = row(c, system->denominators->results);
    for (size_t j = 0; j < watched_denominators(c) * ISA_WIDTH; j += ISA_WIDTH) {
        EACH_LANE
        excess[l] += (c->denominators[j + l] < 0) != (after[j + l] < 0) ? 1 : 0;
    }
}

typedef struct {
    Row is_plain, is_accepted; // the second only if the first
    Row position, step_size, ideal_octave, most_growth, t_end, h;
} NextAttempt;

HOT_INLINE void judge(const LaneControl *c, NextAttempt *restrict next) {
    const Attempt *attempt = c->code.attempt;
    const double *error = row(c, attempt->error), *breakdown = row(c, attempt->breakdown),
                 *stiffness = row(c, attempt->stiffness), *t_end = row(c, attempt->t_end);
    const int order = attempt->order;
    Row excess = {0}, shortfall = {0};
    watch_states(c, excess, shortfall);
    if (c->has_poles)
        watch_denominators(c, excess);
    EACH_LANE {
        const double k = c->step_size[l];
        Predictive onward = {c->ideal_octave[l], c->most_growth[l]}, again = onward;
        const double longer = clamp(predictive_accept(&onward, error[l], k, order) * k,
                                    c->min_step[l], c->max_step[l]);
        const double shorter = larger(
            larger(predictive_reject(&again, error[l], order), LEAST_RATIO) * k, c->min_step[l]);
        const bool passes = error[l] <= 1;
        const double position = c->position[l] + (passes ? k : 0),
                     step_size = passes ? longer : shorter;

        const bool is_unwatched = (excess[l] <= 0) & (shortfall[l] <= 0) &
                                  (k <= c->longest_step[l]) &
                                  (c->direction[l] * t_end[l] < c->unwatched_until[l]);
        const bool is_quiet_rejection = (error[l] > 1) & (shortfall[l] <= 0) &
                                        (c->rejections_in_a_row[l] < QUIET_REJECTIONS) &
                                        (k > c->min_step[l]);
        const bool is_stiff = stiffness_is_felt(stiffness[l]),
                   advances = step_advances(position, step_size, 1),
                   falls_short =
                       step_falls_short(c->limit[l] - position, step_size, c->limit_rounding[l]);
        const bool is_plain = (c->steps[l] < c->allowed[l]) & (breakdown[l] <= 1) & !is_stiff &
                              ((passes & is_unwatched) | is_quiet_rejection) & advances &
                              falls_short;

        next->is_plain[l] = is_plain ? 1 : 0;
        next->is_accepted[l] = (is_plain & passes) ? 1 : 0;
        next->position[l] = position;
        next->step_size[l] = step_size;
        next->ideal_octave[l] = onward.ideal_octave;
        next->most_growth[l] = passes ? onward.most_growth : again.most_growth;
        next->t_end[l] = c->origin[l] + (position + step_size) * c->direction[l];
        next->h[l] = c->direction[l] * step_size;
    }
}

static unsigned advance(LaneControl *c) {
    const Attempt *attempt = c->code.attempt;
    NextAttempt next;
    judge(c, &next);
    unsigned others = 0;
    EACH_LANE {
        others |= (unsigned)(next.is_plain[l] == 0) << l;
        c->stiffness[l][(int)c->steps[l]] = row(c, attempt->stiffness)[l];
    }
    for (size_t i = 0; i < attempt->carried_to.count; i++)
        copy_where(next.is_accepted, row(c, attempt->carried_from.items[i]),
                   row(c, attempt->carried_to.items[i]));
    copy_where(next.is_accepted, row(c, attempt->t_end), row(c, attempt->t));
    for (size_t j = 0; j < watched_denominators(c); j++)
        copy_where(next.is_accepted, row(c, c->code.system->denominators->results + j),
                   c->denominators + j * ISA_WIDTH);
    copy_where(next.is_accepted, next.position, c->position);
    copy_where(next.is_accepted, next.ideal_octave, c->ideal_octave);
    copy_where(next.is_plain, next.t_end, row(c, attempt->t_end));
    copy_where(next.is_plain, next.h, row(c, attempt->h));
    copy_where(next.is_plain, next.step_size, c->step_size);
    copy_where(next.is_plain, next.most_growth, c->most_growth);
    EACH_LANE {
        const double is_rejected = next.is_plain[l] - next.is_accepted[l];
        c->steps[l] += next.is_accepted[l];
        c->rejected[l] += is_rejected;
        c->rejections_in_a_row[l] =
            c->rejections_in_a_row[l] * (1 - next.is_accepted[l]) + is_rejected;
    }
    return others;
}

const LaneControlKernel ISA_NAME(lane_control_kernel) = {advance};
